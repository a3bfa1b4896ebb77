"""`blade replay` and `blade demo`: footage through the real pipeline."""

import logging
import shutil
import tempfile
import wave
from collections.abc import Callable
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path

import click
import numpy as np

from device import replay as replaying
from device.catalog.store import Catalog
from device.cli import DONE, NOTHING_FOUND
from device.settings import Settings, data_dir, load_settings
from device.sound.mixer import Mixer
from device.sound.players import OfflinePlayer
from device.transcript import Entry, print_json, print_plain
from hw.camera import Camera, open_footage
from hw.errors import HardwareError
from hw.motor import NoMotor
from hw.speaker import BLOCK, Speaker, WavFile
from hw.voice import Voice

DEMO_WAV = Path("blade-demo.wav")

log = logging.getLogger(__name__)
json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON object for each event."
)
wav_option = click.option(
    "--wav", type=click.Path(dir_okay=False, path_type=Path), help="Save what the user would hear."
)


@click.command()
@click.argument("path", type=click.Path(path_type=Path))
@wav_option
@json_option
@click.option("--hold", is_flag=True, help="Hold Scan, to read item after item.")
@click.option(
    "--fps", type=click.FloatRange(0.1, 1000), help="Frames a second. Default: the video's, or 30."
)
def replay(path: Path, wav: Path | None, as_json: bool, hold: bool, fps: float | None) -> int:
    """Press Scan, and play a video or an image folder through the scanner."""
    settings = load_settings(data_dir())
    voice = Voice(settings.voice, settings.speech_rate) if wav else None
    footage = partial(open_footage, path, fps)
    return _play_through(footage, Catalog(data_dir()), settings, voice, wav, as_json, hold)


@click.command()
@wav_option
@json_option
def demo(wav: Path | None, as_json: bool) -> int:
    """Scan a rendered pack with a shaky hand. Needs no hardware."""
    from device.simulator import demo as scene

    settings = load_settings(data_dir())
    try:
        voice = Voice(settings.voice, settings.speech_rate)
    except HardwareError as error:
        log.warning("The sound will have no speech: %s.", error)
        voice = None
    with tempfile.TemporaryDirectory() as folder:
        catalog, sound = Catalog(Path(folder)), wav or Path(folder) / DEMO_WAV
        catalog.add([scene.PRODUCT])
        status = _play_through(scene.open_footage, catalog, settings, voice, sound, as_json)
        if not wav:
            _play_or_keep(sound, settings)
    return status


def _play_through(
    footage: Callable[[], Camera],
    catalog: Catalog,
    settings: Settings,
    voice: Voice | None,
    wav: Path | None,
    as_json: bool,
    hold: bool = False,
) -> int:
    events = set()

    def transcribe(entry: Entry) -> None:
        events.add(entry["event"])
        (print_json if as_json else print_plain)(entry)

    with ExitStack() as stack:
        sink = stack.enter_context(closing(WavFile(wav))) if wav else None
        player = OfflinePlayer(Mixer(settings.volume), voice, sink)
        replaying.replay(footage, catalog, player, NoMotor(), transcribe, hold)
    return DONE if "read" in events else NOTHING_FOUND


def _play_or_keep(sound: Path, settings: Settings) -> None:
    try:
        with closing(Speaker(settings.speaker)) as speaker, wave.open(str(sound)) as wav:
            log.info("Playing what the user would hear.")
            while block := wav.readframes(BLOCK):
                speaker.write(np.frombuffer(block, np.int16))
    except HardwareError as error:
        shutil.copyfile(sound, DEMO_WAV)
        log.info("Saved the sound as %s (%s).", DEMO_WAV.resolve(), error)
