"""The kernel and a small initrd, in place of a Pi's firmware.

The initrd copies the fake hardware's units to /run, so the card stays as make-image made it.
"""

import lzma
import shutil
import subprocess
import tempfile
from pathlib import Path

from boot_check import goods
from image_maker.tools import run

GUEST = Path(__file__).with_name("guest")
_DRIVERS = ("virtio_pci", "virtio_blk", "virtio_console", "crc32c_generic", "ext4")
# Units that would only slow the boot.
_MASKED = (
    *("timers.target", "getty.target", "e2scrub_reap.service", "alsa-restore.service"),
    *("modprobe@drm.service", "modprobe@efi_pstore.service", "modprobe@dm_mod.service"),
    *("modprobe@loop.service", "modprobe@fuse.service", "modprobe@configfs.service"),
    *("systemd-binfmt.service", "systemd-update-utmp.service", "dev-hugepages.mount"),
    *("sys-kernel-debug.mount", "sys-kernel-tracing.mount"),
)


def take_kernel(root: Path, folder: Path) -> None:
    """Copies the kernel to `folder`, with busybox and the modules needed to mount the root."""
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "tree/modules").mkdir(parents=True)
    (kernel,) = root.glob("boot/vmlinuz-*")
    packed = kernel.read_bytes()  # Unpacking it here saves every boot some seconds.
    unpacked = lzma.LZMADecompressor().decompress(packed[packed.index(b"\xfd7zXZ\0\0") :])
    (folder / "vmlinux").write_bytes(unpacked)
    shutil.copy(root / "usr/bin/busybox", folder / "tree")
    version = kernel.name.removeprefix("vmlinuz-")
    plan = run("chroot", root, "modprobe", "-S", version, "--show-depends", "-a", *_DRIVERS)
    modules = dict.fromkeys(word for word in plan.decode().split() if word.endswith(".ko"))
    for place, module in enumerate(modules):
        shutil.copy(root / module.lstrip("/"), folder / f"tree/modules/{place:02}.ko")


def build(folder: Path) -> None:
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        tree = shutil.copytree(folder / "tree", Path(scratch, "tree"))
        shutil.copy(GUEST / "init", tree)
        shutil.copytree(GUEST / "run", tree / "stand-ins")
        for unit in _MASKED:
            (tree / "stand-ins/systemd/system" / unit).symlink_to("/dev/null")
        goods.write_footage(tree / "stand-ins/check")
        run("chmod", "-R", "a+rX", tree)
        pack = "./busybox find . | ./busybox cpio -o -H newc -R 0:0"
        packed = subprocess.run(pack, shell=True, cwd=tree, capture_output=True, check=True)
        (folder / "initrd").write_bytes(packed.stdout)
