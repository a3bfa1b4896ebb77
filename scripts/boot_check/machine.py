"""One boot of a card under QEMU: commands go in, and sound comes out."""

import base64
import contextlib
import json
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from blade_core.image.arrays import Floats
from boot_check import disks
from hw.speaker import RATE

# In the host's seconds. The guest's clock counts instructions while the guest is busy, and follows
# the host's while it is idle. Other limits are in the guest's seconds unless they say otherwise.
PATIENCE_S = 600.0
POLL_S = 0.05
_BYTES_A_SAMPLE = 4
_PROCESSOR = ("-accel", "tcg", "-cpu", "Nehalem", "-icount", "shift=0")
_KERNEL_OPTIONS = "console=ttyS0 panic=-1 mitigations=off init_on_alloc=0 cryptomgr.notests audit=0"


class CheckError(Exception):
    """A check has failed."""


def expect(holds: object, otherwise: str) -> None:
    if not holds:
        raise CheckError(otherwise)


class Machine:
    def __init__(
        self, card: Path, kernel: Path, records: Path, memory_mb: int, options: str
    ) -> None:
        """`records` gets the console's text and the sound. `options` are the kernel's."""
        records.mkdir(parents=True)
        self.records = records
        self._console, self._sound = records / "console.txt", records / "sound.s16"
        self._sound.touch()
        self._sockets = tempfile.TemporaryDirectory()
        command = [
            *("qemu-system-x86_64", "-nodefaults", "-display", "none", "-no-reboot", *_PROCESSOR),
            *("-nic", "none", "-kernel", f"{kernel}/vmlinux", "-initrd", f"{kernel}/initrd"),
            *("-append", " ".join([disks.CMDLINE, _KERNEL_OPTIONS, options])),
            *("-m", str(memory_mb)),
            *("-drive", f"file={card},if=virtio,id=card,format=qcow2", "-device", "qemu-xhci"),
            *("-serial", f"file:{self._console}", "-device", "virtio-serial"),
            *("-chardev", f"socket,id=agent,path={self._sockets.name}/agent"),
            *("-chardev", f"socket,id=monitor,path={self._sockets.name}/monitor"),
            *("-chardev", f"file,id=ear,path={self._sound}", "-mon", "monitor,mode=control"),
            *("-device", "virtserialport,chardev=agent,nr=1"),
            *("-device", "virtserialport,chardev=ear,nr=2"),
        ]
        with self._listener("agent") as agent, self._listener("monitor") as monitor:
            self._qemu = subprocess.Popen(command, stdin=subprocess.DEVNULL)
            self._agent, self._monitor = _accept(agent), _accept(monitor)
        self._tell_qemu("qmp_capabilities")

    @property
    def now(self) -> float:
        """The guest's time in seconds, measured by the length of the audio recorded so far."""
        return self._sound.stat().st_size // _BYTES_A_SAMPLE / RATE

    @property
    def is_on(self) -> bool:
        return self._qemu.poll() is None

    @property
    def console(self) -> str:
        return self._console.read_text(errors="replace")

    def sound(self, since: float, until: float) -> Floats:
        first, last = round(max(since, 0) * RATE), round(until * RATE)
        both = np.fromfile(self._sound, "<i2", 2 * (last - first), offset=first * _BYTES_A_SAMPLE)
        return np.asarray(both[::2] / 32768, np.float32)

    def wait_for(self, condition: Callable[[], object], within_s: float) -> bool:
        deadline = self.now + within_s
        seen, seen_at = self.now, time.monotonic()
        while True:
            is_last_chance = self.now > deadline or not self.is_on
            if condition():
                return True
            if is_last_chance:
                return False
            if self.now > seen:
                seen, seen_at = self.now, time.monotonic()
            expect(time.monotonic() - seen_at < PATIENCE_S, "the sound card gives no samples")
            time.sleep(POLL_S)

    def wait(self, seconds: float) -> None:
        self.wait_for(lambda: False, seconds)

    def run(self, script: str, given: bytes = b"") -> bytes:
        """Runs a shell script as root in the guest, feeds it `given`, and returns its output."""
        answer = self._tell_agent({"run": script, "given": base64.b64encode(given).decode()})
        output = base64.b64decode(answer["output"])
        expect(not answer["status"], f"`{script}` failed: {output.decode(errors='replace')[-300:]}")
        return output

    def text(self, script: str) -> str:
        return self.run(script).decode(errors="replace").strip()

    def ask_the_scanner(self, **request: object) -> dict[str, Any]:
        answer = self._tell_agent({"ask": request})
        expect("error" not in answer, f"the scanner does not answer: {answer.get('error')}")
        return answer

    def plug_in(self, stick: Path) -> None:
        file = {"driver": "file", "filename": str(stick)}
        self._tell_qemu("blockdev-add", {"driver": "raw", "node-name": "stick", "file": file})
        device = {"driver": "usb-storage", "id": "usb", "drive": "stick", "removable": True}
        self._tell_qemu("device_add", device)

    def pull_out(self) -> None:
        self._tell_qemu("device_del", {"id": "usb"})

    def press_power_button(self) -> None:
        """The guest sees the same key as from a Pi's gpio-shutdown overlay."""
        self._tell_qemu("system_powerdown")

    def cut_power(self) -> None:
        """Kills the VM. Whatever the guest has not yet written to its card is lost."""
        self._qemu.kill()
        self._qemu.wait()
        self._sockets.cleanup()

    def cut_power_while_writing(self, act: Callable[[], None], after_bytes: int) -> None:
        """Calls `act`, and cuts the power once `after_bytes` more have been written to the card.

        The card is throttled, so that the cut falls among the writes.
        """
        unlimited = dict.fromkeys(("bps", "bps_rd", "bps_wr", "iops", "iops_rd"), 0)
        self._tell_qemu("block_set_io_throttle", {"device": "card", "iops_wr": 10} | unlimited)
        enough = self._bytes_written() + after_bytes
        act()
        expect(self.wait_for(lambda: self._bytes_written() >= enough, 90), "nothing was written")
        self.cut_power()

    def goes_off(self, within_s: float) -> bool:
        """Whether the VM powers itself off within `within_s` of the host's seconds."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._qemu.wait(within_s)
        return not self.is_on

    def _bytes_written(self) -> int:
        (card,) = (each for each in self._tell_qemu("query-blockstats") if each["device"] == "card")
        return int(card["stats"]["wr_bytes"])

    def _listener(self, name: str) -> socket.socket:
        listener = socket.socket(socket.AF_UNIX)
        listener.bind(f"{self._sockets.name}/{name}")
        listener.listen()
        return listener

    def _tell_agent(self, job: object) -> dict[str, Any]:
        _send(self._agent, job)
        return _receive(self._agent)

    def _tell_qemu(self, command: str, arguments: object = None) -> Any:
        _send(self._monitor, {"execute": command, "arguments": arguments or {}})
        while "return" not in (answer := _receive(self._monitor)):
            expect("error" not in answer, f"QEMU refused {command}: {answer}")
        return answer["return"]


def _accept(listener: socket.socket) -> Any:
    listener.settimeout(30)
    connection, _ = listener.accept()
    connection.settimeout(PATIENCE_S)
    return connection.makefile("rwb")


def _send(stream: Any, message: object) -> None:
    stream.write(json.dumps(message).encode() + b"\n")
    stream.flush()


def _receive(stream: Any) -> dict[str, Any]:
    line = stream.readline()
    expect(line, "the machine has gone off")
    answer: dict[str, Any] = json.loads(line)
    return answer
