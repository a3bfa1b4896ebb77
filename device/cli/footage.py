"""`blade replay` and `blade demo`: footage through the real pipeline."""

import dataclasses
import difflib
import json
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

from device.cli import DONE, NOTHING_FOUND, options
from device.controller.events import Pressed
from device.controller.modes import mode_names
from device.data.settings import Settings, Style, data_dir, load_settings
from device.data.shop.shopping import Shopping
from device.errors import BladeError
from device.output.mixer import Mixer
from device.output.players import OfflinePlayer
from device.output.transcript import LoggedEvent, in_words, print_json, print_plain
from device.replay import footage as replaying
from device.replay.recording import Recording, is_recording
from device.storage_effects import StorageEffectHandler
from hw.buttons import Button
from hw.camera import open_footage
from hw.errors import HardwareError
from hw.motor import NoMotor
from hw.speaker import BLOCK, Speaker, WavFile
from hw.voice import Voice

DIFFERENT = 1
DEMO_WAV = Path("blade-demo.wav")

log = logging.getLogger(__name__)


class Printer:
    """Prints each event, and sets the exit status to DONE once something has been read."""

    def __init__(self, as_json: bool) -> None:
        self._print = print_json if as_json else print_plain
        self.status = NOTHING_FOUND

    def __call__(self, entry: LoggedEvent) -> None:
        if entry["event"] in ("read", "date", "text"):
            self.status = DONE
        self._print(entry)


@click.command()
@click.argument("path", type=click.Path(path_type=Path))
@options.wav
@options.json_events
@options.locator
@options.overlay
@click.option("--check", is_flag=True, help="Show where today's code differs from a recording.")
@click.option("--hold", is_flag=True, help="Hold Scan, to read item after item.")
@click.option("--mode", type=click.Choice(mode_names()), help="Switch to this mode first.")
@click.option("--shelf", is_flag=True, help="The same as --mode shelf.")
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
    check: bool,
    hold: bool,
    mode: str | None,
    shelf: bool,
    style: str | None,
    fps: float | None,
) -> int:
    """Play a recording, or press Scan and play a video or an image folder."""
    from device.replay import playback

    if shelf and mode not in (None, "shelf"):
        raise BladeError(f"--shelf and --mode {mode} ask for different modes")
    mode_taps = mode_names().index("shelf" if shelf else mode or "product")
    recording = Recording(path) if is_recording(path) else None
    if check and not recording:
        raise BladeError(f"--check needs a file made by blade record, and {path} is not one")
    settings = playback.settings_of(recording) if recording else load_settings(data_dir())
    settings = msgspec.structs.replace(settings, style=Style(style or settings.style))
    if mode == "read" and settings.print == "off" and not recording:
        raise BladeError('--mode read needs print, and settings.toml has print = "off"')
    voice = Voice(settings.voice_name, settings.speech_rate) if wav else None
    printer = Printer(as_json)
    with _player(settings, voice, wav) as player:
        if recording:
            today: list[LoggedEvent] = []
            chosen = None if locator == "default" else locator
            listen = today.append if check else printer
            trusted = playback.play(recording, settings, player, listen, chosen, overlay)
            _note_gaps(recording, trusted)
            return _compare(playback.recorded_events(recording), today) if check else printer.status
        with _storage_with_a_copied_list(data_dir()) as storage:
            replaying.replay(
                *(partial(open_footage, path, fps), settings, storage, player, NoMotor(), printer),
                presses=[Pressed(Button.MODE)] * mode_taps + [Pressed(Button.SCAN, hold)],
                locator=locator,
                overlay=overlay,
            )
    return printer.status


@click.command()
@click.option("--shop", is_flag=True, help="Play a shopping trip in Shelf mode instead.")
@options.wav
@options.json_events
def demo(shop: bool, wav: Path | None, as_json: bool) -> int:
    """Scan a rendered pack with a shaky hand. Needs no hardware."""
    from device.simulator import demo as one_pack
    from device.simulator import shop as trip

    scene = trip if shop else one_pack
    settings, printer = load_settings(data_dir()), Printer(as_json)
    try:
        voice = Voice(settings.voice_name, settings.speech_rate)
    except HardwareError as error:
        log.warning("The sound will have no speech: %s.", error)
        voice = None
    with tempfile.TemporaryDirectory() as name:
        scene.set_up(folder := Path(name))
        sound, presses = wav or folder / DEMO_WAV, [Pressed(button) for button in scene.PRESSES]
        with _player(settings, voice, sound) as player:
            arguments = scene.open_footage, settings, StorageEffectHandler.of(folder), player
            replaying.replay(*arguments, NoMotor(), printer, presses=presses)
        if not wav:
            _play_or_keep(sound, settings)
    return printer.status


@contextmanager
def _storage_with_a_copied_list(folder: Path) -> Iterator[StorageEffectHandler]:
    """The user's data with a scratch copy of the list, so that a replay ticks nothing off."""
    with tempfile.TemporaryDirectory() as scratch:
        real, spare = Shopping(folder), Shopping(Path(scratch))
        if real.database.path.is_file():
            shutil.copyfile(real.database.path, spare.database.path)
        yield dataclasses.replace(StorageEffectHandler.of(folder), shopping=spare)


def _note_gaps(recording: Recording, trusted: int) -> None:
    if recording.damaged:
        log.warning("The recording is damaged, and was played as far as it is whole.")
    if trusted:
        log.warning("Pictures were dropped, so %d frames kept their recorded results.", trusted)


def _compare(recorded: list[LoggedEvent], today: list[LoggedEvent]) -> int:
    """Print where today's events differ from the recorded ones, and return the exit status."""
    before, after = ([json.dumps(entry) for entry in entries] for entries in (recorded, today))
    differences = 0
    for change, *ends in difflib.SequenceMatcher(None, before, after, False).get_opcodes():
        if change != "equal":
            differences += 1
            for side, entries in (
                ("Recorded", recorded[slice(*ends[:2])]),
                ("Today", today[slice(*ends[2:])]),
            ):
                click.echo(
                    "\n".join(f"{side}: {in_words(entry)}" for entry in entries)
                    or f"{side}: nothing."
                )
    click.echo(f"Events recorded: {len(recorded)}. Places that differ: {differences}.")
    return DIFFERENT if differences else DONE


@contextmanager
def _player(settings: Settings, voice: Voice | None, wav: Path | None) -> Iterator[OfflinePlayer]:
    with ExitStack() as stack:
        sink = stack.enter_context(closing(WavFile(wav))) if wav else None
        yield OfflinePlayer(Mixer(settings.volume), voice, sink)


def _play_or_keep(sound: Path, settings: Settings) -> None:
    """Play the sound, or save it in the working directory if there is no speaker."""
    try:
        with closing(Speaker(settings.speaker)) as speaker, wave.open(str(sound)) as wav:
            log.info("Playing what the user would hear.")
            while block := wav.readframes(BLOCK):
                speaker.write(np.frombuffer(block, np.int16))
    except HardwareError as error:
        shutil.copyfile(sound, DEMO_WAV)
        log.info("Saved the sound as %s (%s).", DEMO_WAV.resolve(), error)
