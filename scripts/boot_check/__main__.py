"""The command line of `scripts/check-boot`."""

import argparse
import contextlib
import os
import signal
import sys
import time
from pathlib import Path

from boot_check.cards import Cards
from boot_check.checks import CHECKS, Check
from boot_check.machine import CheckError
from boot_check.rig import Rig
from device.data.storage.files import locked
from device.errors import BladeError
from image_maker import tools
from image_maker.installing import PROJECT

FAILED, CANNOT_RUN, INTERRUPTED = 1, 2, 130
PACKAGES = tools.PACKAGES | {
    "mmdebstrap": "mmdebstrap",
    "qemu-img": "qemu-utils",
    "qemu-system-x86_64": "qemu-system-x86",
    "sfdisk": "fdisk",
}


def main() -> int:
    arguments = _parser().parse_args()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that QEMU is ended too
    names = [name for name in CHECKS if not arguments.only or name in arguments.only]
    work = arguments.work.resolve()
    try:
        tools.require(PACKAGES)
        if os.geteuid() != 0 or os.uname().machine != "x86_64":
            raise tools.ImageError("run it with sudo, on an x86-64 machine")
        with locked(work / "lock", f"another run is using {work}"):
            held = _run(names, Rig(Cards(work, arguments.reuse)))
    except (tools.ImageError, BladeError) as error:
        print(f"check-boot: {error}", file=sys.stderr)
        return CANNOT_RUN
    except KeyboardInterrupt:
        return INTERRUPTED
    print(f"{held} of {len(names)} checks hold.")
    return 0 if held == len(names) else FAILED


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "scripts/check-boot", description="Boot the whole appliance under QEMU, and listen to it."
    )
    parser.add_argument("--only", choices=list(CHECKS), action="append", help="repeatable")
    parser.add_argument(
        "--work",
        type=Path,
        default=PROJECT / ".cache/check-boot",
        help="where the images, consoles and sound are kept; default: .cache/check-boot",
    )
    parser.add_argument(
        "--reuse", action="store_true", help="keep the images even if the source has changed"
    )
    return parser


def _run(names: list[str], rig: Rig) -> int:
    try:
        return sum(_holds(name, CHECKS[name], rig) for name in names)
    finally:
        rig.cut_power()


def _holds(name: str, check: Check, rig: Rig) -> bool:
    started = time.monotonic()
    try:
        finding = check(rig)
    except (CheckError, BladeError, OSError) as error:
        print(f"FAILED {name}: {error}.{_keep_the_evidence(rig)}", flush=True)
        rig.cut_power()  # The next check starts afresh.
        return False
    print(f"ok     {name}: {finding} ({time.monotonic() - started:.0f} s)", flush=True)
    return True


def _keep_the_evidence(rig: Rig) -> str:
    """Saves the guest's journal, and returns a sentence that says where the logs are."""
    if not (machine := rig.machine):
        return ""
    with contextlib.suppress(CheckError, OSError):
        journal = machine.run("journalctl --boot --output short-monotonic")
        (machine.records / "journal.txt").write_bytes(journal)
    return f" See {machine.records}."


if __name__ == "__main__":
    sys.exit(main())
