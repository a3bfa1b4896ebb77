"""How long the real voices take, and how long the silences between sentences are."""

import json
import os
import queue
import subprocess
import tempfile
import time
import wave
from contextlib import ExitStack, suppress
from pathlib import Path
from unittest.mock import Mock

import click
import numpy as np

from bench.live.running import BLADE
from bench.tables import print_header, print_row
from device.controller.events import Event, FootageEnded, Pressed, PrintRead
from device.data.languages import languages
from device.data.printed import OcrResult, Wanted
from device.data.settings import Settings
from device.data.turns import Turn
from device.output.vibration import Vibration
from device.runtime.daemon import BUSY_TICK_S
from device.runtime.parts import open_player
from device.scanner import Outputs, Scanner
from device.speech.prompts import lessons
from device.speech.prompts.directions import Direction, phrase_for, word_for
from device.speech.text import timing
from device.speech.text.language import speaking
from device.speech.text.sentences import sentences_of
from device.storage_effects import StorageEffectHandler
from hw.buttons import Button
from hw.motor import NoMotor
from hw.speaker import RATE, Pcm
from hw.voice import Voice

AUDIBLE = 0.01  # of full scale
MIN_GAP_S = 0.1  # A shorter silence is part of a word.
MAX_GAP_S = 0.7  # A longer one sounds like the end.
ADVICE = (Direction.TURN_THE_PACK, Direction.FINGERS)


def heard_seconds(voice: Voice, text: str) -> float:
    """To the last sound, without the pause that follows it."""
    return float(np.flatnonzero(np.abs(voice.speak(text)) > AUDIBLE)[-1] / RATE)


def direction_seconds(language: str) -> dict[Direction, float]:
    """Those that the hand is steered by. The other two are advice, and may take their time."""
    steering = [each for each in Direction if each not in ADVICE]
    with speaking(language):
        return {each: heard_seconds(Voice(language), word_for(each)) for each in steering}


def turn_seconds(language: str) -> dict[str, float]:
    with speaking(language):
        return {phrase: heard_seconds(Voice(language), phrase) for phrase in map(phrase_for, Turn)}


def estimate_ratios(language: str) -> list[float]:
    """For each sentence of the help, its real time over the estimate."""
    with speaking(language):
        sentences = sentences_of(f"{lessons.product_help(Settings())} {lessons.shelf_help()}")
    return [heard_seconds(Voice(language), each) / timing.usual_seconds(each) for each in sentences]


def gaps_in(sound: Pcm) -> list[float]:
    """Returns the seconds of each silence between the first sound and the last."""
    steps = np.diff(np.flatnonzero(np.abs(sound / 32768) > AUDIBLE)) / RATE
    return [float(each) for each in steps[steps >= MIN_GAP_S]]


def replayed_reading(picture: Path, folder: Path) -> tuple[Pcm, str]:
    """Returns the sound of `blade replay --wav` from when the print is read, and that print."""
    path = folder / "heard.wav"
    options = ["--mode", "read", "--json", "--wav", str(path)]
    output = subprocess.check_output([*BLADE, "replay", str(picture), *options], text=True)
    read = next(each for each in map(json.loads, output.splitlines()) if each["event"] == "text")
    with wave.open(str(path)) as wav:
        sound = np.frombuffer(wav.readframes(wav.getnframes()), np.int16)
    return sound[round(read["t"] * RATE) :], read["text"]


def live_reading(text: str, folder: Path) -> Pcm:
    """Returns the sound of the daemon's player reading `text` in real time, into an ALSA file."""
    path = folder / "heard.raw"
    (folder / ".asoundrc").write_text(f'pcm.!default {{ type file slave.pcm null file "{path}" }}')
    inbox: queue.SimpleQueue[Event] = queue.SimpleQueue()
    page = OcrResult(Wanted.PAGE, paragraphs=tuple(text.splitlines()))
    for button in (Button.MODE, Button.MODE, Button.SCAN):
        inbox.put(Pressed(button))
    inbox.put(FootageEnded())
    inbox.put(PrintRead(page))
    with ExitStack() as stack:
        player = open_player(stack, Settings(), inbox.put)
        outputs, storage = Outputs(player, Vibration(NoMotor())), StorageEffectHandler.of(folder)
        scanner = Scanner(Settings(), Mock(), outputs, storage, lambda entry: None)
        started = time.monotonic()
        while scanner.busy or not inbox.empty():
            scanner.advance_to(time.monotonic() - started)
            with suppress(queue.Empty):
                scanner.handle(inbox.get(timeout=BUSY_TICK_S))
        player.finish()
    return np.fromfile(path, np.int16)


def print_gaps(picture: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(HOME=folder, BLADE_DATA_DIR=folder)
        replayed, text = replayed_reading(picture, Path(folder))
        sounds = {"replay": replayed, "live": live_reading(text, Path(folder))}
    print_header(["player", "seconds", "silent", "longest gap", f"gaps over {MAX_GAP_S} s"])
    for name, sound in sounds.items():
        gaps, seconds = gaps_in(sound), np.ptp(np.flatnonzero(sound)) / RATE
        too_long = sum(gap > MAX_GAP_S for gap in gaps)
        print_row([name, f"{seconds:.0f}", f"{sum(gaps):.0f}", f"{max(gaps):.2f}", too_long])


@click.command()
@click.option(
    "--gaps",
    "picture",
    type=click.Path(exists=True, path_type=Path),
    help="Read this picture aloud in Read mode, and measure the silences instead.",
)
def main(picture: Path | None) -> None:
    """Seconds at the standard rate."""
    if picture:
        print_gaps(picture)
        return
    steering = list(direction_seconds("en"))
    print_header(["language", *steering, "longest turn", "real / estimated time, median and worst"])
    for language in languages():
        seconds = [*direction_seconds(language).values(), max(turn_seconds(language).values())]
        ratios = estimate_ratios(language)
        estimates = f"{np.median(ratios):.2f}, {max(ratios):.2f}"
        print_row([language, *(f"{each:.2f}" for each in seconds), estimates])


if __name__ == "__main__":
    main()
