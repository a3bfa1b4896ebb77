"""Decides whether there is enough memory for OCR. A Zero 2 W has enough only for barcodes."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

NEEDED_MB = 500  # by the scanner with print on, and by the camera's buffers
SYSTEM_MB = 200  # for the kernel, its services, and an import that runs meanwhile
# For each version of cgroups, by the name of its controller: its folder, and its files of limits.
_CGROUPS = {
    "": ("sys/fs/cgroup", ("memory.max", "memory.high")),
    "memory": ("sys/fs/cgroup/memory", ("memory.limit_in_bytes",)),
}


class PrintChoice(NamedTuple):
    on: bool
    reason: str

    def __str__(self) -> str:
        return f"print is {'on' if self.on else 'off'}, because {self.reason}"


def choose_print(setting: str, root: Path = Path("/")) -> PrintChoice:
    """Whether OCR runs, and why. `setting` is "on", "off" or "auto"."""
    found = _by_memory(root)
    if setting == "auto":
        return found
    reason = "settings.toml says so"
    if setting == "on" and not found.on:
        reason += f", though {found.reason}"
    return PrintChoice(setting == "on", reason)


def _by_memory(root: Path) -> PrintChoice:
    total, limit = _total_mb(root), min(_limits_mb(root), default=None)
    if limit is not None and limit < NEEDED_MB:
        return PrintChoice(False, f"the scanner is limited to {limit} MB and needs {NEEDED_MB}")
    if total is None:
        return PrintChoice(True, "this computer does not tell how much memory it has")
    needed = NEEDED_MB + SYSTEM_MB
    return PrintChoice(total >= needed, f"this computer has {total} MB and needs {needed}")


def _total_mb(root: Path) -> int | None:
    for line in _lines(root / "proc/meminfo"):
        if line.startswith("MemTotal:"):
            return int(line.split()[1]) // 1024
    return None


def _limits_mb(root: Path) -> Iterator[int]:
    """The memory limits of this process's cgroup, and of each one above it."""
    for line in _lines(root / "proc/self/cgroup"):
        _, controller, own = line.split(":", 2)
        mount, names = _CGROUPS.get(controller, ("", ()))
        group = Path(own.lstrip("/"))
        for folder in (group, *group.parents):
            for name in names:
                limits = _lines(root / mount / folder / name)
                yield from (int(each) // 2**20 for each in limits if each.isdecimal())


def _lines(path: Path) -> list[str]:
    with suppress(OSError):
        return path.read_text().splitlines()
    return []
