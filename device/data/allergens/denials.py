"""Drops allergen words that are negated ("nut free") or in a look-alike ("coconut milk").

A denial or a look-alike cancels only the words that it covers.
"""

from device.data.allergens.items import MENTIONS, Ingredient
from device.data.allergens.vocabulary import Match, TermKind

# "Gluten and dairy free" denies both. "Milk and gluten free oats" must not, so a denial reaches
# back over "and" only to words that are seldom an ingredient by themselves.
_CLAIMS = ("gluten", "dairy", "lactose", "laktose")


def uncancelled_mentions(item: Ingredient) -> list[Match]:
    """The item's allergen matches that no denial or look-alike cancels."""
    mentions = item.of_kind(*MENTIONS)
    if not mentions:
        return []
    denied = _denied_after_cue(item, mentions) + _denied_before_cue(item, mentions)
    denied_letters = _ends_by_index(denied)
    denied_spans = {(match.start, match.end) for match in denied}
    # "Gluten-free bread" is not the usual bread. "Lactose-free cheese" is still milk.
    ruled_out = {
        name.term.allergen
        for name in item.of_kind(TermKind.NAME)
        if (name.start, name.end) in denied_spans
    }
    look_alikes = item.of_kind(TermKind.LOOK_ALIKE)
    alike_letters = {
        allergen: _ends_by_index(
            [match for match in look_alikes if match.term.allergen == allergen]
        )
        for allergen in {match.term.allergen for match in look_alikes}
    }
    return [
        match
        for match in mentions
        if denied_letters.get(match.start, 0) < match.end
        and alike_letters.get(match.term.allergen, {}).get(match.start, 0) < match.end
        and not (match.term.kind is TermKind.USUAL and match.term.allergen in ruled_out)
    ]


def _ends_by_index(matches: list[Match]) -> dict[int, int]:
    """Maps each character index inside a match to the furthest end of the matches covering it."""
    reach: dict[int, int] = {}
    for match in matches:
        for at in range(match.start, match.end):
            reach[at] = max(match.end, reach.get(at, 0))
    return reach


def _denied_after_cue(item: Ingredient, mentions: list[Match]) -> list[Match]:
    """The mentions denied by a word before them: "no nuts", "without milk or eggs"."""
    starting = {match.start: match for match in sorted(mentions, key=lambda each: each.end)}
    ands = {match.start: match.end for match in item.of_kind(TermKind.AND)}
    names = {(match.start, match.end) for match in item.of_kind(TermKind.NAME)}
    doubt = _first_doubt(item)
    denied = []
    for cue in item.of_kind(TermKind.DENIES_NEXT):
        first = starting.get(cue.end + 1)
        if not first or doubt < cue.start:
            continue
        is_whole = first.end == len(item.words) - 1 or first.end + 1 in ands
        is_bare_name = is_whole and (first.start, first.end) in names
        if item.words.startswith("free from", cue.start) and not is_bare_name:
            continue  # It also names supermarkets' ranges, as in "Free From fish fingers".
        denied.append(first)
        # In "without gluten and egg white added", the egg may be no part of the denial.
        second = starting.get(ands.get(first.end + 1, -1) + 1)
        if second and second.end == len(item.words) - 1:
            denied.append(second)
    return denied


def _denied_before_cue(item: Ingredient, mentions: list[Match]) -> list[Match]:
    """The mentions denied by a word after them: "nut free", "glutenfrei"."""
    ending = {match.end: match for match in sorted(mentions, key=lambda each: -each.start)}
    ands = {match.end: match.start for match in item.of_kind(TermKind.AND)}
    false_cues = {match.start for match in item.of_kind(TermKind.NO_DENIAL)}
    doubt = _first_doubt(item)
    denied = []
    for cue in item.of_kind(TermKind.DENIES_PREVIOUS):
        last = ending.get(cue.start) or ending.get(cue.start - 1)
        if not last or cue.start in false_cues or doubt < last.start:
            continue
        denied.append(last)
        earlier = ending.get(ands.get(last.start - 1, 0) - 1)
        if earlier and item.words[earlier.start : earlier.end] in _CLAIMS:
            denied.append(earlier)
    return denied


def _first_doubt(item: Ingredient) -> int:
    """The index of the first "not" or "cannot guarantee", after which denials do not count."""
    denials = _ends_by_index(item.of_kind(TermKind.DENIES_NEXT))
    next_words = {match.start for match in item.of_kind(*MENTIONS)}
    doubts = [
        match.start
        for match in item.of_kind(TermKind.DOUBT)
        # The "no" of "no nuts no milk" is a denial itself. That of "no es sin gluten" is a doubt.
        if denials.get(match.start, -2) + 1 not in next_words or _precedes_free(item, match)
    ]
    return min(doubts, default=len(item.words))


def _precedes_free(item: Ingredient, doubt: Match) -> bool:
    """Whether the second word after `doubt` is "free", as in "non gluten free"."""
    return item.words[doubt.end : doubt.end + 40].split()[1:2] == ["free"]
