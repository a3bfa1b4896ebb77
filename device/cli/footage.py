"""`blade replay` and `blade demo`: footage through the real pipeline."""

import logging
import shutil
import tempfile
import wave
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from pathlib import Path

import click
import msgspec
import numpy as np

from device import replay as replaying
from device.catalog.store import Catalog
from device.cli import DONE, NOTHING_FOUND, options
from device.settings import Settings, Style, data_dir, load_settings
from device.sound.mixer import Mixer
from device.sound.players import OfflinePlayer
from device.transcript import Entry, print_json, print_plain
from hw.camera import open_footage
from hw.errors import HardwareError
from hw.motor import NoMotor
from hw.speaker import BLOCK, Speaker, WavFile
from hw.voice import Voice

DEMO_WAV = Path("blade-demo.wav")

log = logging.getLogger(__name__)


class Printer:
    """A transcript that also knows the exit status."""

    def __init__(self, as_json: bool) -> None:
        self._print = print_json if as_json else print_plain
        self.status = NOTHING_FOUND

    def __call__(self, entry: Entry) -> None:
        if entry["event"] == "read":
            self.status = DONE
        self._print(entry)


@click.command()
@click.argument("path", type=click.Path(path_type=Path))
@options.wav
@options.json_events
@options.locator
@options.overlay
@click.option("--hold", is_flag=True, help="Hold Scan, to read item after item.")
@click.option("--style", type=click.Choice([s.value for s in Style]), help="Default: the setting.")
@click.option(
    "--fps", type=click.FloatRange(0.1, 1000), help="Frames a second. Default: the video's, or 30."
)
def replay(
    path: Path,
    wav: Path | None,
    as_json: bool,
    locator: str,
    overlay: Path | None,
    hold: bool,
    style: str | None,
    fps: float | None,
) -> int:
    """Press Scan, and play a video or an image folder through the scanner."""
    settings = load_settings(data_dir())
    settings = msgspec.structs.replace(settings, style=Style(style or settings.style))
    voice = Voice(settings.voice, settings.speech_rate) if wav else None
    footage, catalog, printer = (
        partial(open_footage, path, fps),
        Catalog(data_dir()),
        Printer(as_json),
    )
    with _player(settings, voice, wav) as player:
        replaying.replay(
            footage,
            settings,
            catalog,
            player,
            NoMotor(),
            printer,
            hold=hold,
            locator=locator,
            overlay=overlay,
        )
    return printer.status


@click.command()
@options.wav
@options.json_events
def demo(wav: Path | None, as_json: bool) -> int:
    """Scan a rendered pack with a shaky hand. Needs no hardware."""
    from device.simulator import demo as scene

    settings, printer = load_settings(data_dir()), Printer(as_json)
    try:
        voice = Voice(settings.voice, settings.speech_rate)
    except HardwareError as error:
        log.warning("The sound will have no speech: %s.", error)
        voice = None
    with tempfile.TemporaryDirectory() as folder:
        catalog, sound = Catalog(Path(folder)), wav or Path(folder) / DEMO_WAV
        catalog.add([scene.PRODUCT])
        with _player(settings, voice, sound) as player:
            replaying.replay(scene.open_footage, settings, catalog, player, NoMotor(), printer)
        if not wav:
            _play_or_keep(sound, settings)
    return printer.status


@contextmanager
def _player(settings: Settings, voice: Voice | None, wav: Path | None) -> Iterator[OfflinePlayer]:
    with ExitStack() as stack:
        sink = stack.enter_context(closing(WavFile(wav))) if wav else None
        yield OfflinePlayer(Mixer(settings.volume), voice, sink)


def _play_or_keep(sound: Path, settings: Settings) -> None:
    try:
        with closing(Speaker(settings.speaker)) as speaker, wave.open(str(sound)) as wav:
            log.info("Playing what the user would hear.")
            while block := wav.readframes(BLOCK):
                speaker.write(np.frombuffer(block, np.int16))
    except HardwareError as error:
        shutil.copyfile(sound, DEMO_WAV)
        log.info("Saved the sound as %s (%s).", DEMO_WAV.resolve(), error)
