"""`blade doctor`'s self-test: check each part, and say how to repair it."""

import importlib
import os
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

import numpy as np

from device.data.settings import Settings, salvage_settings
from device.data.storage.database import Database
from device.errors import BladeError
from device.replay.recording import open_source
from device.runtime import control_socket, data_folder
from device.runtime.memory_budget import PrintChoice, choose_print
from device.storage_effects import StorageEffectHandler
from hw.battery import open_battery
from hw.buttons import GpioButtons
from hw.clock import trusted_today
from hw.errors import HardwareError
from hw.microphone import Microphone
from hw.motion import Lsm6ds
from hw.motor import GpioMotor
from hw.power import how_power_is_cut
from hw.speaker import Speaker
from hw.torch import GpioTorch
from hw.voice import Voice

_GPIO = "Install python3-lgpio, join the gpio group, and check the pins in settings.toml."
_I2C = "Check its wiring, and that config.txt has dtparam=i2c_arm=on; i2cdetect -y 1 lists chips."
REMEDIES = {
    "data folder": "Free some space, or set BLADE_DATA_DIR to a folder that you can write.",
    "settings": "Correct that line, or delete the file to go back to the standard settings.",
    "own catalog": "Move catalog.sqlite3 away, and run: blade products import YOUR-BACKUP.zip",
    "imported catalog": "Run: blade products download",
    "recalls": "Move recalls.sqlite3 away, and choose Update products in the menu.",
    "store maps": "Move shopping.sqlite3 away, and import your stores and your list again.",
    "vision": "Run the installer again. A numpy other than the system's breaks picamera2.",
    "print": "Barcodes work without it. Run the installer again.",
    "camera": "Power off and reseat both ends of its cable. Then: rpicam-hello --list-cameras",
    "sound": (
        "Restart the Pi if you have just installed. Check that aplay -l lists it. "
        "Name a USB one as speaker in settings.toml."
    ),
    "voice": "Install libespeak-ng1, and check the voice in settings.toml.",
    "buttons": _GPIO,
    "motor": _GPIO,
    "torch": _GPIO,
    "microphone": "Voice labels need one. Check that arecord -l lists it.",
    "motion": f"It is optional. {_I2C}",
    "battery": f"It is optional. {_I2C}",
    "power off": "Use its switch after the long pulse, or see the installer's --power option.",
    "clock": "Until a network or a clock chip sets it, use-by dates are spoken but not judged.",
}
OPTIONAL = ("microphone", "motion", "battery", "power off", "clock")
# While the scanner runs it holds these, so its own report stands in for a test.
_HELD = ("vision", "print", "camera", "sound", "buttons", "motor", "torch")


@dataclass(frozen=True)
class CheckResult:
    part: str
    ok: bool
    detail: str

    @property
    def needs_repair(self) -> bool:
        return not self.ok and self.part not in OPTIONAL

    @property
    def remedy(self) -> str:
        return "" if self.ok else REMEDIES[self.part]


def examine(folder: Path, camera: str) -> Iterator[CheckResult]:
    """Check each part in turn."""
    try:
        status = control_socket.ask(folder, {"command": "status"})
    except BladeError:
        status = {}
    # The running scanner may have a memory limit that this command has not.
    if "print" in status:
        choice = PrintChoice(**status["print"])
    else:
        choice = choose_print(salvage_settings(folder)[0].print)
    yield CheckResult("memory", True, str(choice))
    for part, check in _checks(folder, camera).items():
        if part == "print" and not choice.on:
            continue
        if status and part in _HELD:
            works = part not in status["faults"]
            yield CheckResult(
                part, works, f"the running scanner reports {'no' if works else 'a'} fault"
            )
            continue
        try:
            yield CheckResult(part, True, check() or "")
        except (BladeError, HardwareError, OSError, ImportError, ValueError) as error:
            yield CheckResult(part, False, " ".join(str(error).split()))


def _checks(folder: Path, camera: str) -> dict[str, Callable[[], str | None]]:
    """Each part's check, which raises on failure and may return a detail to show."""
    settings, mistake = salvage_settings(folder)
    storage, pins = StorageEffectHandler.of(folder), settings.pins
    return {
        "data folder": lambda: _data_folder(folder),
        "settings": lambda: _fail_if(mistake),
        "own catalog": lambda: _intact(storage.catalog.own.database),
        "imported catalog": lambda: _intact(storage.catalog.imported.database),
        "recalls": lambda: _intact(storage.catalog.recalls.database),
        "store maps": lambda: _intact(storage.shopping.database),
        "vision": _vision,
        "print": _print,
        "camera": lambda: _camera(camera),
        "sound": lambda: _sound(settings),
        "voice": lambda: _fail_if(
            None if Voice(settings.voice_name).speak("a").any() else "it is silent"
        ),
        "buttons": lambda: GpioButtons(pins.buttons, lambda button, held: None).close(),
        "motor": lambda: GpioMotor(pins.motor).close(),
        "torch": lambda: GpioTorch(pins.torch).close(),
        "microphone": lambda: _microphone(settings),
        "motion": lambda: Lsm6ds().close(),
        "battery": _battery,
        "power off": how_power_is_cut,
        "clock": lambda: _fail_if(None if trusted_today() else "nothing has set it since boot"),
    }


def _fail_if(cause: str | None) -> None:
    if cause:
        raise BladeError(cause)


def _data_folder(folder: Path) -> str:
    _fail_if(data_folder.why_unwritable(next(p for p in (folder, *folder.parents) if p.exists())))
    return str(folder)


def _intact(database: Database) -> str | None:
    with database.reading() as connection:
        if connection is None:
            return "empty"
        if (verdict := connection.execute("PRAGMA quick_check(1)").fetchall()[0][0]) != "ok":
            raise sqlite3.DatabaseError(verdict)
    _fail_if(None if os.access(database.path, os.W_OK) else f"{database.path} is read-only")
    return None


def _vision() -> str:
    for module in ("numba", "cv2", "zxingcpp", "biip"):
        importlib.import_module(module)
    return ", ".join(f"{name} {version(name)}" for name in ("numpy", "numba"))


def _print() -> str:
    from blade_core import PrintUnavailableError, read_print
    from device.simulator.printing import PAPER, write

    card = np.full((200, 600), PAPER, np.uint8)
    write(card, "Baked Beans", 60, 120, 50)
    try:
        words = read_print(card, headline_only=True).headline
    except PrintUnavailableError as error:
        raise BladeError(str(error)) from error
    _fail_if(None if "beans" in words.lower() else f"it read a test card as {words!r}")
    return f"onnxruntime {version('onnxruntime')}"


def _camera(source: str) -> str:
    with closing(open_source(source)) as camera, camera.frame() as frame:
        _fail_if(None if frame.full.max() > frame.full.min() else "its picture is quite blank")
        return f"{frame.full.shape[1]} by {frame.full.shape[0]}"


def _sound(settings: Settings) -> str | None:
    with closing(Speaker(settings.speaker)) as speaker:
        return speaker.card and f"on the card {speaker.card}"


def _microphone(settings: Settings) -> None:
    with closing(Microphone(settings.microphone)) as microphone:
        microphone.start()


def _battery() -> str:
    with closing(open_battery()) as battery:
        return f"{battery.read().percent} percent"
