"""How long the real voices take: the direction words, and the controller's estimates."""

import click
import numpy as np

from bench.tables import print_header, print_row
from device.data.languages import languages
from device.data.settings import Settings
from device.data.turns import Turn
from device.speech.prompts import lessons
from device.speech.prompts.directions import Direction, phrase_for, word_for
from device.speech.text import timing
from device.speech.text.language import speaking
from device.speech.text.sentences import sentences_of
from hw.speaker import RATE
from hw.voice import Voice

AUDIBLE = 0.01  # of full scale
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


@click.command()
def main() -> None:
    """Seconds at the standard rate."""
    steering = list(direction_seconds("en"))
    print_header(["language", *steering, "longest turn", "real / estimated time, median and worst"])
    for language in languages():
        seconds = [*direction_seconds(language).values(), max(turn_seconds(language).values())]
        ratios = estimate_ratios(language)
        estimates = f"{np.median(ratios):.2f}, {max(ratios):.2f}"
        print_row([language, *(f"{each:.2f}" for each in seconds), estimates])


if __name__ == "__main__":
    main()
