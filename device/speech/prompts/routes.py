"""Where a shelf label is, and the way from one to another."""

from collections.abc import Sequence

from device.data.languages import ENGLISH
from device.data.shop.places import Side, Spot, nearest
from device.speech.text.formats import joined
from device.speech.text.language import _, current_language, ngettext

_ENGLISH_NUMBERS = (
    *("zero", "one", "two", "three", "four", "five", "six"),
    *("seven", "eight", "nine", "ten", "eleven", "twelve"),
)


def found_in(spot: Spot) -> str:
    # Translators: Where an item is. The place is "aisle 1, left side, section 3, shelf 1".
    return _("It is in {place}.").format(place=_place(spot))


def standing_at(spot: Spot) -> str:
    # Translators: Where the user is. The place is "aisle 1, left side, section 3, shelf 1".
    return _("This is {place}.").format(place=_place(spot))


def place_alone(spot: Spot) -> str:
    return _as_sentence(_place(spot))


def to_nearest(here: Spot, spots: Sequence[Spot]) -> str:
    goal = nearest(here, spots)
    if goal == here:
        # Translators: Where an item is. The label is the shop's, on the shelf.
        return _("It is at the label you last scanned.")
    return instruction(here, goal)


def instruction(here: Spot, goal: Spot) -> str:
    """The way to `goal`, for a user who faces the shelf at `here`."""
    if goal.along != here.along:
        return joined(_to_aisle(goal.aisle, goal.along - here.along), _within_aisle(goal))
    moves = []
    if goal.side != here.side:
        # Translators: A move: face the other side of the aisle. Moves are joined by commas.
        moves.append(_("turn round"))
    if deeper := goal.depth - here.depth:
        # Facing the left side, the back of the store is on the right hand.
        moves.append(_sections(rightwards=deeper if goal.side is Side.LEFT else -deeper))
    if higher := goal.height - here.height:
        moves.append(_shelves(higher))
    if not moves:
        moves.append(_labels(rightwards=goal.across - here.across))
    return _as_sentence(", ".join(moves))


def _place(spot: Spot) -> str:
    if spot.side is Side.LEFT:
        # Translators: A place in a shop. A section is one bay of shelves.
        place = _("aisle {aisle}, left side, section {section}, shelf {shelf}")
    else:
        # Translators: A place in a shop. A section is one bay of shelves.
        place = _("aisle {aisle}, right side, section {section}, shelf {shelf}")
    return place.format(aisle=spot.aisle, section=spot.section, shelf=spot.shelf)


def _to_aisle(aisle: str, onwards: int) -> str:
    count = abs(onwards)
    if onwards > 0:
        # Translators: The aisle to go to, and how far it is towards the higher numbers.
        way = ngettext("Aisle {aisle}, one aisle on.", "Aisle {aisle}, {count} aisles on.", count)
    else:
        # Translators: The aisle to go to, and how far it is towards the lower numbers.
        way = ngettext(
            "Aisle {aisle}, one aisle back.", "Aisle {aisle}, {count} aisles back.", count
        )
    return way.format(aisle=aisle, count=_counted(count))


def _within_aisle(goal: Spot) -> str:
    if goal.side is Side.LEFT:
        # Translators: Follows the aisle to go to.
        return _("Then the left side, section {section}.").format(section=goal.section)
    # Translators: Follows the aisle to go to.
    return _("Then the right side, section {section}.").format(section=goal.section)


def _sections(rightwards: int) -> str:
    count = abs(rightwards)
    if rightwards > 0:
        # Translators: A move, by whole bays of shelves.
        move = ngettext("one section to your right", "{count} sections to your right", count)
    else:
        # Translators: A move, by whole bays of shelves.
        move = ngettext("one section to your left", "{count} sections to your left", count)
    return move.format(count=_counted(count))


def _shelves(higher: int) -> str:
    count = abs(higher)
    if higher > 0:
        # Translators: A move of the hand.
        move = ngettext("one shelf up", "{count} shelves up", count)
    else:
        # Translators: A move of the hand.
        move = ngettext("one shelf down", "{count} shelves down", count)
    return move.format(count=_counted(count))


def _labels(rightwards: int) -> str:
    count = abs(rightwards)
    if rightwards > 0:
        # Translators: A move along one shelf, by the shop's price tags.
        move = ngettext("one label to your right", "{count} labels to your right", count)
    else:
        # Translators: A move along one shelf, by the shop's price tags.
        move = ngettext("one label to your left", "{count} labels to your left", count)
    return move.format(count=_counted(count))


def _counted(count: int) -> str:
    """A small count as an English word. It sounds the same, but reads better in a transcript."""
    if current_language() == ENGLISH and count < len(_ENGLISH_NUMBERS):
        return _ENGLISH_NUMBERS[count]
    return str(count)


def _as_sentence(clause: str) -> str:
    return f"{clause[0].upper()}{clause[1:]}."
