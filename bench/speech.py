"""How long the real voices take, and how long the silences between sentences are."""

import json
import os
import subprocess
import tempfile
import time
import wave
from pathlib import Path

import click
import numpy as np

from bench.live.running import BLADE, RunningScanner
from bench.tables import print_header, print_row
from device.data.languages import languages
from device.data.settings import Settings
from device.data.storage.flag_files import FlagFile, set_mark
from device.data.turns import Turn
from device.speech.prompts import lessons, print_words
from device.speech.prompts.directions import Direction, phrase_for, word_for
from device.speech.text import timing
from device.speech.text.language import speaking
from device.speech.text.sentences import sentences_of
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


def replayed_reading(picture: Path, folder: Path) -> Pcm:
    """Returns the sound of `blade replay --wav` in Read mode, from when the print is read."""
    path = folder / "heard.wav"
    options = ["--mode", "read", "--json", "--wav", str(path)]
    output = subprocess.check_output([*BLADE, "replay", str(picture), *options], text=True)
    read_at = next(e["t"] for e in map(json.loads, output.splitlines()) if e["event"] == "text")
    with wave.open(str(path)) as wav:
        return np.frombuffer(wav.readframes(wav.getnframes()), np.int16)[round(read_at * RATE) :]


def live_reading(picture: Path, folder: Path) -> Pcm:
    """The same from the daemon, in real time, with an ALSA file in place of the sound card."""
    path = folder / "heard.raw"
    (folder / ".asoundrc").write_text(f'pcm.!default {{ type file slave.pcm null file "{path}" }}')
    set_mark(folder, FlagFile.LESSON_GIVEN)  # or the first start would ask its questions
    with RunningScanner(picture) as scanner:
        scanner.ready()
        for button in ("mode", "mode", "scan"):
            scanner.press(button)
        scanner.next("text")
        read_at = path.stat().st_size // 2
        while print_words.the_end() not in scanner.hear(""):
            pass
        time.sleep(timing.longest_seconds(print_words.the_end(), timing.STANDARD_RATE))
    return np.fromfile(path, np.int16)[read_at:]


def print_gaps(picture: Path) -> None:
    print_header(["player", "seconds", "silent", "longest gap", f"gaps over {MAX_GAP_S} s"])
    for name, reading in (("replay", replayed_reading), ("live", live_reading)):
        with tempfile.TemporaryDirectory() as folder:
            os.environ.update(HOME=folder, BLADE_DATA_DIR=folder)
            sound = reading(picture, Path(folder))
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
