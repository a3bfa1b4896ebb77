import os
import stat

import pytest

from device.data.storage.files import replacing


def save(path, **options):
    with replacing(path, **options) as draft:
        draft.write_text("new")
        return mode_of(draft)


def mode_of(path):
    return stat.S_IMODE(path.stat().st_mode)


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o664, 0o400])
def test_permissions_are_kept_and_the_draft_is_private(tmp_path, mode):
    (path := tmp_path / "a").touch()
    path.chmod(mode)
    assert save(path, new_mode=0o666) == 0o600
    assert (mode_of(path), path.read_text()) == (mode, "new")


def test_a_new_file_follows_the_umask_unless_told(tmp_path):
    (tmp_path / "usual").touch()
    save(tmp_path / "a")
    save(tmp_path / "b", new_mode=0o660)
    assert (mode_of(tmp_path / "a"), mode_of(tmp_path / "b")) == (
        mode_of(tmp_path / "usual"),
        0o660,
    )


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
def test_owner_and_group_are_kept(tmp_path):
    (path := tmp_path / "a").touch()
    os.chown(path, 1234, 5678)
    save(path)
    assert (path.stat().st_uid, path.stat().st_gid) == (1234, 5678)


@pytest.mark.parametrize("dangling", [False, True])
def test_a_link_stays_and_its_target_is_written(tmp_path, dangling):
    (tmp_path / "stick").mkdir()
    if not dangling:
        (tmp_path / "stick/a").write_text("old")
    (link := tmp_path / "link").symlink_to("stick/a")
    save(link)
    assert link.is_symlink()
    assert (tmp_path / "stick/a").read_text() == "new"


def test_a_pipe_is_written_to(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)) as reader:
        save(pipe)
        assert reader.read() == "new"
    assert pipe.is_fifo()


def test_a_failure_leaves_the_old_file_alone(tmp_path):
    (tmp_path / "kept").mkdir()
    (path := tmp_path / "kept/a").write_text("old")
    with pytest.raises(KeyError), replacing(path):
        raise KeyError
    assert [each.read_text() for each in path.parent.iterdir()] == ["old"]
