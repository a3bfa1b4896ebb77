"""A copy of an image, open for changes."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from image_maker import boot_files, copying
from image_maker.tools import ImageError, run

MOUNTED = Path(__file__).with_name("mounted")
GROWS_BY = 4 * 2**20  # Raspberry Pi OS aligns its partitions so.
_MENDED = (0, 1)  # e2fsck's exit statuses for "clean" and "repaired"
# The environment that commands inherit: what apt and pip need, and the processor to compile for.
_PASSED_ON = re.compile(r"PATH|TERM|(https?|no)_proxy|PIP_INDEX_URL|NUMBA_CPU_\w+", re.IGNORECASE)


@dataclass(frozen=True)
class Image:
    filesystem: Path  # the root partition, as a file
    boot: Path  # a folder with the boot partition's files
    root: Path  # where `run` mounts both

    def read(self, path: str) -> bytes:
        """Returns a file of the root partition, without mounting it. Empty if there is none."""
        return run("debugfs", "-R", f"cat {path}", self.filesystem)

    def has(self, path: str) -> bool:
        return bool(run("debugfs", "-R", f"stat {path}", self.filesystem))

    def make_room(self, free_bytes: int) -> None:
        """Grows the root filesystem, if need be, so that it has `free_bytes` free."""
        about = run("dumpe2fs", "-h", self.filesystem).decode(errors="replace")
        figures = dict(re.findall(r"(?m)^([\w ]+): +(\d+)$", about))
        lacking = free_bytes - int(figures["Free blocks"]) * int(figures["Block size"])
        if lacking <= 0:
            return
        if shutil.disk_usage(self.root).free < self.filesystem.stat().st_size + 2 * free_bytes:
            raise ImageError("there is too little room on the disk for the new image")
        steps = 1 + round(1.05 * lacking) // GROWS_BY  # ext4 keeps some for its own tables.
        os.truncate(self.filesystem, self.filesystem.stat().st_size + steps * GROWS_BY)
        run("resize2fs", self.filesystem)

    def run(self, *command: str | Path, failure: str) -> None:
        """Runs a command on the host while the image is mounted at `root`.

        The mounts exist only for that command, in namespaces that end with it. So deleting the
        scratch folder can never delete files through a mount that was left behind.
        """
        apart = ("unshare", "--mount", "--pid", "--fork", "--kill-child")
        whole = (*apart, MOUNTED, self.filesystem, self.boot, self.root, *command)
        variables = {name: text for name, text in os.environ.items() if _PASSED_ON.fullmatch(name)}
        variables |= {"LC_ALL": "C.UTF-8", "HOME": "/root"}
        if subprocess.run(whole, env=variables, stdin=subprocess.DEVNULL).returncode:
            raise ImageError(failure)


@contextmanager
def changed_copy(base: Path, output: Path) -> Iterator[Image]:
    """Yields a copy of `base` to change. It is saved as `output` only if the block succeeds."""
    with tempfile.TemporaryDirectory(prefix=".make-image-", dir=output.parent.resolve()) as name:
        scratch = Path(name)
        head = scratch / "head"
        image = Image(scratch / "root.ext4", scratch / "boot", scratch / "root")
        image.root.mkdir()
        boot_partition = copying.split(base, head, image.filesystem)
        _check(image, f"cannot use {base}: its root partition is damaged, or not ext4")
        with boot_files.copied_out(head, boot_partition, image.boot):
            yield image
        _check(image, "the new root partition is damaged")
        copying.join(head, image.filesystem)
        head.replace(output)


def _check(image: Image, failure: str) -> None:
    try:
        run("e2fsck", "-f", "-p", image.filesystem, fine=_MENDED)
    except ImageError as error:
        raise ImageError(f"{failure} ({error})") from None
