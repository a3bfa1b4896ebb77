"""Where the scanner keeps its state, and the settings file in that folder."""

import os
import re
import stat
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any, Literal

import msgspec
from msgspec import Meta

from blade_core.decode.caution import Caution
from blade_core.msi.symbol import Check
from device.data.countries import country_code, date_order_of
from device.data.languages import ENGLISH, languages
from device.data.settings_text import RepairedToml, decoded, mend
from device.data.storage.files import replacing
from device.errors import BladeError
from hw.buttons import Button

FILE_NAME = "settings.toml"
FORMAT_VERSION = 1
MAX_BYTES = 64 * 1024
_VOICE_LINE = re.compile(r"""^(?=[ \t]*["']?voice["']?[ \t]*=)""", re.MULTILINE)
# Settings of the hardware. The others are the user's, and a backup carries them across.
WIRING = ("speaker", "microphone", "camera_rotation", "motion_axes", "print", "pins")
Pin = Annotated[int, Meta(ge=0, le=27)]  # BCM numbering
RESERVED_PINS = {
    **dict.fromkeys((0, 1), "the add-on board's memory"),
    **dict.fromkeys((2, 3), "I2C"),
    **dict.fromkeys((18, 19, 20, 21), "I2S sound"),
    26: "the power button",
}


class Style(StrEnum):
    """How the hand is steered. The motor guides in every style."""

    TONE = "tone"
    VOICE = "voice"
    BOTH = "both"
    VIBRATION = "vibration"

    @property
    def hums(self) -> bool:
        return self in (Style.TONE, Style.BOTH)

    @property
    def speaks(self) -> bool:
        return self in (Style.VOICE, Style.BOTH)


class Pins(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    scan: Pin = 17
    info: Pin = 27
    mode: Pin = 22
    torch: Pin = 12
    motor: Pin = 13  # GPIO 0-8 boot pulled up, which would start the motor.

    def __post_init__(self) -> None:
        taken = dict(RESERVED_PINS)
        for part, pin in msgspec.structs.asdict(self).items():
            if taken.setdefault(pin, part) != part:
                raise ValueError(f"{part} and {taken[pin]} would share GPIO {pin}")

    @property
    def buttons(self) -> dict[Button, int]:
        return {Button.SCAN: self.scan, Button.INFO: self.info, Button.MODE: self.mode}


class Settings(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    version: int = FORMAT_VERSION
    volume: Annotated[int, Meta(ge=10, le=100)] = 80  # never zero: silence must mean off
    language: str = ENGLISH
    voice: Annotated[str, Meta(min_length=1)] | None = None  # Else the language chooses it.
    country: str | None = None
    date_order: Literal["DMY", "MDY", "YMD"] | None = None  # Else the country's.
    speech_rate: Annotated[int, Meta(ge=80, le=450)] = 175
    weekly_update: bool = False
    speaker: str | None = None
    microphone: str | None = None
    style: Style = Style.BOTH
    coaching: bool = True  # whether to say which way to turn the pack
    caution: Caution = Caution.NORMAL
    msi_check: Check = Check.MOD_10  # unless the store has its own
    camera_rotation: Literal[0, 90, 180, 270] = 0  # clockwise, to set the picture upright
    motion_axes: Annotated[str, Meta(pattern=r"^([+-][xyz]){3}$")] = "+x+y+z"
    print: Literal["auto", "on", "off"] = "auto"  # OCR; "auto" depends on the machine's RAM
    pins: Pins = Pins()

    def __post_init__(self) -> None:
        if len(set(self.motion_axes[1::2])) < 3:
            raise ValueError("motion_axes must name each of x, y and z once")
        if self.language not in languages():
            raise ValueError(f"language must be one of {', '.join(languages())}")
        if self.country is not None:
            country_code(self.country)

    @property
    def local_date_order(self) -> str:
        if self.date_order:
            return self.date_order
        return date_order_of(self.country) if self.country else "DMY"

    @property
    def voice_name(self) -> str:
        return self.voice or self.language


def data_dir() -> Path:
    if chosen := os.environ.get("BLADE_DATA_DIR"):
        return Path(chosen)
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / "blade"


def load_settings(folder: Path) -> Settings:
    settings, mistake = salvage_settings(folder)
    if mistake:
        raise BladeError(mistake)
    return settings


def salvage_settings(folder: Path) -> tuple[Settings, str | None]:
    """The valid settings, and the file's first mistake. One typo must not reset the pins."""
    path = folder / FILE_NAME
    try:
        text, mistakes = _valid_toml(_content(path))
    except (OSError, ValueError) as error:
        return Settings(), f"cannot use {path}: {error}"
    table = tomllib.loads(text)
    if clash := _error_in({"pins": table.get("pins", {})}):
        mistakes.append(clash)
        table["pins"] = _without_clashes(table["pins"])
    settings = msgspec.convert(table, Settings)
    return settings, f"cannot use {path}: {mistakes[0]}" if mistakes else None


def personal_settings(folder: Path) -> dict[str, Any]:
    """The settings that the file sets explicitly, apart from the hardware's (`WIRING`)."""
    path = folder / FILE_NAME
    try:
        table = tomllib.loads(_valid_toml(_content(path)).text)
    except (OSError, ValueError) as error:
        raise BladeError(f"cannot use {path}: {error}") from error
    return {name: value for name, value in table.items() if name not in (*WIRING, "version")}


def usable_settings(table: dict[str, Any]) -> dict[str, Any]:
    """The valid personal settings in `table`, which comes from a backup."""
    personal = {name: table[name] for name in table if name not in (*WIRING, "version")}
    return {name: value for name, value in personal.items() if not _error_in({name: value})}


def save_setting(folder: Path, name: str, value: str | int) -> None:
    save_settings(folder, {name: value})


def save_settings(folder: Path, changes: Mapping[str, str | int]) -> None:
    """Writes the changes, keeping comments. A faulty file is first copied to `.broken`."""
    import tomlkit

    path = folder / FILE_NAME
    try:
        content = _content(path)
        text = _valid_toml(content).text
        if text != decoded(content):
            mode = stat.S_IMODE(path.stat().st_mode)
            with replacing(path.with_suffix(".broken"), mode) as draft:
                draft.write_bytes(content)
        language = tomllib.loads(text).get("language", ENGLISH)
        if changes.get("language", language) != language:
            text = _VOICE_LINE.sub("# ", text)  # It was chosen for the other language.
        document = tomlkit.parse(text or f"version = {FORMAT_VERSION}\n")
        for name, value in changes.items():
            document[name] = str(value) if isinstance(value, str) else value
        folder.mkdir(parents=True, exist_ok=True)
        with replacing(path) as draft:
            draft.write_text(tomlkit.dumps(document), "utf-8")
    except (OSError, ValueError) as error:
        raise BladeError(f"cannot save {path}: {error}") from error


def _content(path: Path) -> bytes:
    if not path.exists():
        return b""
    if path.stat().st_size > MAX_BYTES:
        raise ValueError(f"it is larger than the limit of {MAX_BYTES // 1024} KB")
    return path.read_bytes()


def _valid_toml(content: bytes) -> RepairedToml:
    text = decoded(content)
    with suppress(tomllib.TOMLDecodeError, RecursionError):
        if not _error_in(tomllib.loads(text)):
            return RepairedToml(text, [])
    return mend(text, Pins.__struct_fields__, _error_in_line)


def _error_in(table: dict[str, Any]) -> str | None:
    """Why these settings are invalid, or None. Raises ValueError for another format version."""
    version = table.get("version", FORMAT_VERSION)
    if isinstance(version, int) and version != FORMAT_VERSION:
        raise ValueError(f"its version is {version!r}, not {FORMAT_VERSION}")
    try:
        msgspec.convert(table, Settings)
    except msgspec.ValidationError as error:
        return str(error)
    return None


def _error_in_line(name: str, value: object) -> str | None:
    if name not in Pins.__struct_fields__:
        return _error_in({name: value})
    try:
        pin = msgspec.convert(value, Pin)
    except msgspec.ValidationError as error:
        return f"{error} - at `$.pins.{name}`"
    if pin in RESERVED_PINS:
        return f"{name} and {RESERVED_PINS[pin]} would share GPIO {pin}"
    return None


def _without_clashes(chosen: dict[str, int]) -> dict[str, int]:
    """Gives each part its own pin: chosen pins before defaults, buttons before outputs."""
    standard = msgspec.structs.asdict(Pins())
    wishes = [(part, chosen[part]) for part in standard if part in chosen]
    wishes += standard.items()
    for kind in ("scan", "info", "mode"), ("torch", "motor"), tuple(standard):
        wishes += [(part, standard[other]) for part in kind for other in kind]
    pins: dict[str, int] = {}
    for part, pin in wishes:
        if part not in pins and pin not in pins.values():
            pins[part] = pin
    return pins
