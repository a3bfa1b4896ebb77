import pytest

from device.runtime.memory_budget import choose_print

SERVICE = "sys/fs/cgroup/system.slice/blade.service"


def board(root, total_mb, files=()):
    usual = {
        "proc/meminfo": f"MemTotal: {total_mb * 1024} kB\nMemFree: 9999999 kB\n",
        "proc/self/cgroup": "0::/system.slice/blade.service\n",
        f"{SERVICE}/memory.max": "max\n",
    }
    for name, text in (usual | dict(files)).items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    return root


@pytest.mark.parametrize(("total_mb", "on"), [(416, False), (906, True), (3792, True)])
def test_a_board_of_512_mb_goes_without_print(tmp_path, total_mb, on):
    choice = choose_print("auto", board(tmp_path, total_mb))
    assert choice.on is on
    assert f"has {total_mb} MB" in choice.reason


@pytest.mark.parametrize(("limit_mb", "on"), [(300, False), (600, True)])
@pytest.mark.parametrize(
    ("groups", "limit"),
    [
        ("0::/system.slice/blade.service", f"{SERVICE}/memory.max"),
        ("0::/system.slice/blade.service", f"{SERVICE}/memory.high"),
        ("0::/system.slice/blade.service", "sys/fs/cgroup/system.slice/memory.max"),
        ("0::/", "sys/fs/cgroup/memory.max"),  # in a container
        ("5:cpu:/\n4:memory:/a:b\n0::/", "sys/fs/cgroup/memory/a:b/memory.limit_in_bytes"),
    ],
)
def test_a_limit_counts_on_a_large_board(tmp_path, groups, limit, limit_mb, on):
    files = {"proc/self/cgroup": groups, limit: f"{limit_mb * 2**20}\n"}
    choice = choose_print("auto", board(tmp_path, 8000, files))
    assert choice.on is on
    assert ("limited to 300 MB" in choice.reason) is not on


def test_the_setting_decides_and_a_shortfall_is_still_told(tmp_path):
    forced = choose_print("on", board(tmp_path, 416))
    assert str(forced).startswith("print is on, because settings.toml says so, though")
    assert "416 MB" in forced.reason
    declined = choose_print("off", board(tmp_path, 8000))
    assert str(declined) == "print is off, because settings.toml says so"


def test_a_computer_that_does_not_tell_has_print(tmp_path):
    assert choose_print("auto", tmp_path).on
