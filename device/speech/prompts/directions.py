"""The words that steer the hand. `bench.speech` measures how long each takes to say."""

from enum import StrEnum

from device.data.turns import Turn
from device.speech.text.language import pgettext


class Direction(StrEnum):
    LEFT = "left"
    RIGHT = "right"
    UP = "up"
    DOWN = "down"
    CLOSER = "closer"
    FARTHER = "farther"
    ROTATE = "rotate"
    SLOWER = "slower"
    TILT = "tilt"
    TURN_THE_PACK = "turn the pack"
    FINGERS = "move your fingers"


def word_for(direction: Direction) -> str:
    words = {
        # Translators: Move the scanner left. A direction must take under 0.7 seconds to say.
        Direction.LEFT: pgettext("direction", "left"),
        # Translators: Move the scanner right. As short as can be.
        Direction.RIGHT: pgettext("direction", "right"),
        # Translators: Move the scanner up. As short as can be.
        Direction.UP: pgettext("direction", "up"),
        # Translators: Move the scanner down. As short as can be.
        Direction.DOWN: pgettext("direction", "down"),
        # Translators: Move the scanner towards the pack. As short as can be.
        Direction.CLOSER: pgettext("direction", "closer"),
        # Translators: Move the scanner away from the pack. It must not sound like "closer".
        Direction.FARTHER: pgettext("direction", "farther"),
        # Translators: Twist the scanner like a key. As short as can be.
        Direction.ROTATE: pgettext("direction", "rotate"),
        # Translators: Move the scanner more slowly. As short as can be.
        Direction.SLOWER: pgettext("direction", "slower"),
        # Translators: Tilt the scanner, to be rid of glare. As short as can be.
        Direction.TILT: pgettext("direction", "tilt"),
        # Translators: Show another side of the pack. It must not sound like "rotate".
        Direction.TURN_THE_PACK: pgettext("direction", "turn the pack"),
        # Translators: A barcode does not read, and the hand that holds the pack may cover it.
        Direction.FINGERS: pgettext("direction", "move your fingers"),
    }
    return words[direction]


def phrase_for(turn: Turn) -> str:
    """How to turn the pack. No phrase opens with a direction, which would sound like a move."""
    phrases = {
        # Translators: Turn the pack so that the side now on the user's left faces the camera.
        # It must not begin with the word for "left", and must take under 1.3 seconds to say.
        Turn.LEFT: pgettext("turn", "Show left side"),
        # Translators: Like "Show left side".
        Turn.RIGHT: pgettext("turn", "Show right side"),
        # Translators: Like "Show left side", for whichever side is uppermost now.
        Turn.TOP: pgettext("turn", "Show top side"),
        # Translators: Like "Show left side", for whichever side is underneath now.
        Turn.BOTTOM: pgettext("turn", "Show underside"),
        # Translators: Show the side of the pack that is facing away from the camera.
        Turn.BACK: pgettext("turn", "Flip it over"),
        # Translators: Roll a can or a bottle, with its curved side to the camera.
        Turn.ROLL: pgettext("turn", "Roll it slowly"),
    }
    return phrases[turn]
