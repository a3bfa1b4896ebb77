"""Finds the mentions under a precaution ("may contain"). In doubt, a mention counts as certain."""

from device.data.allergens.items import MENTIONS, Ingredient
from device.data.allergens.vocabulary import Match, TermKind

_OPENING, _CLOSING, _FULL_STOPS = "([{", ")]}", ".;!?|•"


class Precautions:
    """Follows "may contain" from one item to the next, until its clause ends."""

    def __init__(self) -> None:
        self._depth = 0  # in brackets
        self._opened_at: int | None = None  # the depth of the clause that is open
        self._had_last_item = False  # "... and soy" ends a list

    def doubtful(self, item: Ingredient, following: Ingredient | None) -> set[Match]:
        """The item's matches that are only precautionary. Call it with each item in order."""
        self._take_punctuation(item.before)
        if self._opened_at is not None and not item.is_all_known():
            self._opened_at = None  # An ordinary ingredient: the list of ingredients goes on.
        if not item.matches:
            return set()
        doubtful = _before_a_cue(item, following)
        openers = item.of_kind(TermKind.OPENS_PRECAUTION)
        inside_opener = {at for match in openers for at in range(match.start, match.end)}
        is_after_mention = False
        kinds = TermKind.OPENS_PRECAUTION, TermKind.ENDS_PRECAUTION, TermKind.AND, *MENTIONS
        for match in sorted(item.of_kind(*kinds), key=lambda each: each.start):
            if match.term.kind is TermKind.OPENS_PRECAUTION:
                self._opened_at, self._had_last_item = self._depth, False
                is_after_mention = False
            elif match.term.kind is TermKind.ENDS_PRECAUTION:
                # German "kann enthalten: ..." has its verb before the list.
                if match.start not in inside_opener and not _is_early_verb(item, match):
                    self._opened_at = None
            elif match.term.kind is TermKind.AND:
                self._had_last_item |= is_after_mention and self._depth == self._opened_at
            elif self._opened_at is not None:
                doubtful.add(match)
                is_after_mention = True
        if openers and not is_after_mention:
            self._end_unless_a_list_follows(item, max(match.end for match in openers), following)
        return doubtful

    def _take_punctuation(self, punctuation: str) -> None:
        """Tracks the bracket depth, and closes the clause if this punctuation ends it."""
        if punctuation in _OPENING:
            self._depth += 1
        elif punctuation in _CLOSING:
            self._depth = max(0, self._depth - 1)
        if self._opened_at is None:
            return
        ends_list = punctuation == "," and self._had_last_item and self._depth == self._opened_at
        if punctuation in _FULL_STOPS or self._depth < self._opened_at or ends_list:
            self._opened_at = None

    def _end_unless_a_list_follows(
        self, item: Ingredient, start: int, following: Ingredient | None
    ) -> None:
        """Closes the clause if no list follows: "may contain sunflower oil", "nut traces"."""
        if following and following.before == ":":
            return
        is_complete = bool(item.of_kind(*MENTIONS)) and start == len(item.words) - 1
        if is_complete or not item.is_all_known(start):
            self._opened_at = None


def _is_early_verb(item: Ingredient, match: Match) -> bool:
    verbs = ("kann enthalten", "spuren enthalten", "kan bevatten", "sporen bevatten")
    return item.words.endswith(verbs, 0, match.end)


def _before_a_cue(item: Ingredient, following: Ingredient | None) -> set[Match]:
    """The mentions before a trailing cue: "soy may be present", "Nussspuren", "milk (traces)"."""
    last = len(item.words) - 1
    ends = [match.start for match in item.of_kind(TermKind.PRECAUTION_AFTER) if match.end == last]
    if following and following.before in _OPENING and _is_only_a_cue(following):
        ends.append(last)
    if not ends or (following and following.before == ":"):
        return set()
    ending: dict[int, list[Match]] = {}
    for match in item.of_kind(TermKind.AND, *MENTIONS):
        ending.setdefault(match.end, []).append(match)
    start = min(ends)
    while matches := ending.get(start) or ending.get(start - 1):
        start = min(match.start for match in matches)
    return {match for match in item.of_kind(*MENTIONS) if match.start >= start}


def _is_only_a_cue(item: Ingredient) -> bool:
    whole = 1, len(item.words) - 1
    return any((cue.start, cue.end) == whole for cue in item.of_kind(TermKind.PRECAUTION_AFTER))
