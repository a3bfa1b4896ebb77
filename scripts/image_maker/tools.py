"""Running the system's disk tools, with clear errors."""

import shutil
import subprocess
from collections.abc import Container, Mapping
from pathlib import Path

PACKAGES = {"e2fsck": "e2fsprogs", "mcopy": "mtools", "unshare": "util-linux"}


class ImageError(Exception):
    pass


def require(packages_by_tool: Mapping[str, str]) -> None:
    missing = {package for tool, package in packages_by_tool.items() if not shutil.which(tool)}
    if missing:
        raise ImageError(f"tools are missing; run: apt install {' '.join(sorted(missing))}")


def run(*command: str | Path, given: bytes = b"", fine: Container[int] = (0,)) -> bytes:
    """Runs a command and returns its output. `fine` are the exit statuses that mean success."""
    result = subprocess.run(command, capture_output=True, input=given)
    if result.returncode not in fine:
        words = (result.stdout + result.stderr).decode(errors="replace").strip().splitlines()
        raise ImageError(f"{Path(command[0]).name} failed: {' '.join(words[-5:])}")
    return result.stdout
