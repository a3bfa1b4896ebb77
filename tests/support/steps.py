"""The named steps of a journey through the menu, and `do`, which presses their buttons.

A step is a Press, a MoveTo, or a list of steps.
"""

from typing import NamedTuple

from hw.buttons import Button

MAX_MOVES = 40  # more than any page has items


class Press(NamedTuple):
    button: Button
    held: bool = False


class MoveTo(NamedTuple):
    """Repeats a press until the scanner says these words."""

    words: str
    press: Press


SCAN = LEAVE_MENU = Press(Button.SCAN)
KEEP_SCANNING = Press(Button.SCAN, held=True)
INFO = CHOOSE = CONFIRM = Press(Button.INFO)
PREVIOUS = Press(Button.INFO, held=True)
NEXT = NEXT_MODE = Press(Button.MODE)
OPEN_MENU = HOLD_MODE = Press(Button.MODE, held=True)


def on_to(words):
    return MoveTo(words, NEXT)


def back_to(words):
    return MoveTo(words, PREVIOUS)


def choose(words):
    """Moves on to the item with these words, and chooses it."""
    return [on_to(words), CHOOSE]


GO_TO_UPDATES = [OPEN_MENU, back_to("Updates and Wi-Fi")]
GO_TO_ALLERGENS = [OPEN_MENU, back_to("Your allergens")]
OPEN_UPDATES = [GO_TO_UPDATES, CHOOSE]
OPEN_ALLERGENS = [GO_TO_ALLERGENS, CHOOSE]
OPEN_STICK = [OPEN_MENU, back_to("USB stick"), CHOOSE]
OPEN_REGION = [OPEN_MENU, back_to("Language, country and set-up"), CHOOSE]


def do(scanner, *steps):
    """Takes the steps, and returns the last thing that the scanner has said."""
    count_presses(scanner, *steps)
    return scanner.said[-1] if scanner.said else ""


def count_presses(scanner, *steps):
    """Takes the steps, and returns how many presses they needed."""
    return sum(_take(scanner, step) for step in steps)


def _take(scanner, step):
    match step:
        case Press(button, held):
            (scanner.hold if held else scanner.press)(button)
            return 1
        case MoveTo(words, press):
            for moves in range(1, MAX_MOVES + 1):
                if words in do(scanner, press):
                    return moves
            raise AssertionError(f"no item says {words!r}: {scanner.said[-MAX_MOVES:]}")
        case list():
            return count_presses(scanner, *step)
    raise TypeError(f"{step!r} is not a step")
