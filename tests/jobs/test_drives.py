"""The part that runs as root, with scripts in place of lsblk, mount and umount."""

import errno
import getpass
import json
import os
import pwd

import pytest

from device.data.jobs import Failed, Saved, Survey, Trouble
from device.jobs.stick import keeper
from device.jobs.stick.drives import Drives, MountError


@pytest.fixture
def tools(tmp_path, monkeypatch):
    """The only programs on the path. Each notes its arguments, and prints its `.out` file."""
    (folder := tmp_path / "tools").mkdir()
    for name in ("lsblk", "mount", "umount"):
        script = '#!/bin/sh\necho "$@" >"$0.asked"\n[ ! -e "$0.fails" ] && /bin/cat "$0.out"\n'
        (folder / name).write_text(script)
        (folder / name).chmod(0o755)
        (folder / f"{name}.out").touch()
    monkeypatch.setenv("PATH", str(folder))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    return folder


def device(tools, name, *children, **fields):
    (path := tools / name).touch()
    usual = {"type": "disk", "tran": "usb", "size": 8, "ro": False, "fstype": None}
    usual |= {"path": str(path), "parttype": None, "mountpoints": [None]}
    return usual | fields | ({"children": children} if children else {})


def volumes(tools, *disks):
    (tools / "lsblk.out").write_text(json.dumps({"blockdevices": disks}))
    found = Drives(getpass.getuser()).volumes()
    return found and [each.device.rpartition("/")[2] for each in found]


def test_only_a_free_usb_drives_known_formats_are_offered_the_largest_first(tools):
    def part(name, fstype="vfat", **fields):
        return device(tools, name, type="part", tran=None, fstype=fstype, **fields)

    card = device(tools, "mmcblk0", part("mmcblk0p1"), tran=None)
    boot = device(tools, "sda", part("sda1"), part("sda2", "ext4", mountpoints=["/"]))
    empty_reader = device(tools, "sdb", size=0)
    assert volumes(tools, card, boot, empty_reader) is None
    parts = part("sdc1", parttype="0xef"), part("sdc2"), part("sdc3", "exfat", size=99)
    stick = device(tools, "sdc", *parts, part("sdc4", "apfs"))
    assert volumes(tools, boot, stick, device(tools, "sdd", fstype="vfat")) == [
        "sdc3",
        "sdc2",
        "sdd",
    ]
    assert volumes(tools, device(tools, "sde")) == []


def test_a_disk_that_the_kernel_says_is_in_use_is_left_alone(tools, monkeypatch):
    disk, really_open = device(tools, "sda", fstype="ext4"), os.open

    def open_(path, flags, *more):
        if path == disk["path"] and flags & os.O_EXCL:
            raise OSError(errno.EBUSY, "")
        return really_open(path, flags, *more)

    monkeypatch.setattr(os, "open", open_)
    assert volumes(tools, disk) is None


def test_nothing_can_run_from_a_mount_and_a_failed_unmount_deletes_nothing(tools):
    volumes(tools, device(tools, "sda", fstype="vfat"))
    [volume] = (drives := Drives(getpass.getuser())).volumes()
    with drives.mounted(volume, writable=False) as folder:
        asked = (tools / "mount.asked").read_text().replace(",", " ").split()
    assert {"--read-only", "nosuid", "nodev", "noexec", "nosymfollow"} <= set(asked)
    assert str(folder) in (tools / "umount.asked").read_text()
    assert not folder.exists()
    (tools / "umount.fails").touch()
    with pytest.raises(MountError), drives.mounted(volume, writable=True) as folder:
        (folder / "photo.jpg").touch()
    assert (folder / "photo.jpg").exists()


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can become another user")
def test_the_files_are_opened_with_no_privilege():
    script = r"""read -r request
        rights="$(id -u) $(id -G) $(grep CapPrm /proc/self/status | cut -f2)"
        echo "{\"type\": \"saved\", \"name\": \"$rights\"}" >&0"""
    work = keeper.worker_as_user("nobody", ["/bin/sh", "-c", script])
    nobody = pwd.getpwnam("nobody")
    expected = Saved(f"{nobody.pw_uid} {nobody.pw_gid} {'0' * 16}")
    assert work(keeper.Mounted(Survey(), {}), print) == expected


def test_a_worker_that_dies():
    work = keeper.worker_as_user(getpass.getuser(), ["/bin/false"])
    assert work(keeper.Mounted(Survey(), {}), print) == Failed(Trouble.STICK_DIED)
