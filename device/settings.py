"""Where the scanner keeps its state, and the settings file in that folder."""

import os
import tomllib
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Literal

import msgspec
from msgspec import Meta

from blade_core.caution import Caution
from device.errors import BladeError

FORMAT_VERSION = 1
MAX_BYTES = 64 * 1024
Pin = Annotated[int, Meta(ge=0, le=27)]  # BCM numbering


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


class Settings(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    version: int = FORMAT_VERSION
    volume: Annotated[int, Meta(ge=10, le=100)] = 80  # never zero: silence must mean off
    voice: Annotated[str, Meta(min_length=1)] = "en"
    speech_rate: Annotated[int, Meta(ge=80, le=450)] = 175
    speaker: str | None = None
    microphone: str | None = None
    style: Style = Style.BOTH
    caution: Caution = Caution.NORMAL
    camera_rotation: Literal[0, 90, 180, 270] = 0  # clockwise, to set the picture upright
    motion_axes: Annotated[str, Meta(pattern=r"^([+-][xyz]){3}$")] = "+x+y+z"
    pins: Pins = Pins()

    def __post_init__(self) -> None:
        if len(set(self.motion_axes[1::2])) < 3:
            raise ValueError("motion_axes must name each of x, y and z once")


def data_dir() -> Path:
    if chosen := os.environ.get("BLADE_DATA_DIR"):
        return Path(chosen)
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / "blade"


def load_settings(folder: Path) -> Settings:
    path = folder / "settings.toml"
    try:
        if path.stat().st_size > MAX_BYTES:
            raise ValueError(f"it is larger than the limit of {MAX_BYTES // 1024} KB")
        table = tomllib.loads(path.read_text("utf-8-sig"))
        if table.get("version", FORMAT_VERSION) != FORMAT_VERSION:
            raise ValueError(f"its version is {table['version']!r}, not {FORMAT_VERSION}")
        return msgspec.convert(table, Settings)
    except FileNotFoundError:
        return Settings()
    except (OSError, ValueError, msgspec.ValidationError) as error:
        raise BladeError(f"cannot use {path}: {error}") from error
