"""Lay the tries over each other, and see what they agree on at each place."""

import re
from dataclasses import dataclass

from blade_core.text.dates.captions import Meaning, Refusal, ends_cleanly, meaning_of
from blade_core.text.dates.forms import DateMention
from blade_core.text.dates.headings import Heading, heading_of
from blade_core.text.dates.ocr_lines import OcrLine, gaps
from blade_core.text.dates.results import DateKind
from blade_core.text.dates.spelling import fold
from blade_core.text.ocr.boxes import Box

SURE_DIGIT = 0.9  # A try counts if it is this sure of every digit.
CREDIBLE_DIGIT = 0.5  # Below this, a try that differs is passed over.
LEAD_OVER_DISSENT = 3  # tries for, to outweigh each one against
DASHES = ("-", "\N{EN DASH}", "~")
SAME_ROW = 0.45  # heights


@dataclass(frozen=True)
class DateObservation:
    """One try's reading of one date."""

    mention: DateMention
    box: Box
    meaning: Meaning  # by the words beside it
    heading: Heading
    sureness: float  # of its least sure digit
    attempt: int


@dataclass(frozen=True)
class DateCandidate:
    """A date at one place on the pack, as most tries read it."""

    mention: DateMention
    box: Box
    kind: DateKind  # by the words before it on its line
    support: int  # tries that are sure of it; 0 if others dispute it
    kind_above: DateKind  # by a caption on the line above, if that can be for no other date


def stamps_in(tries: list[list[OcrLine]]) -> list[DateCandidate]:
    places: list[list[DateObservation]] = []
    for attempt, scraps in enumerate(tries):
        for sighting in (each for scrap in scraps for each in _sightings(scrap, scraps, attempt)):
            for place in places:
                if same_place(place[0].box, sighting.box):
                    place.append(sighting)
                    break
            else:
                places.append([sighting])
    texts = [scrap.text.replace(" ", "") for scraps in tries for scrap in scraps]
    stamps = [_agree(place) for place in places if _is_understood(place)]
    return [stamp for stamp in stamps if not _was_read_as_time(stamp.mention, texts)]


def same_place(box: Box, other: Box) -> bool:
    space, step = gaps(box, other)
    return space < -0.5 and step < SAME_ROW


def _sightings(scrap: OcrLine, scraps: list[OcrLine], attempt: int) -> list[DateObservation]:
    sightings: list[DateObservation] = []
    last_end = 0
    for mention in scrap.mentions:
        sureness = scrap.sureness(mention)
        words = scrap.text[last_end : mention.start]
        box = scrap.part(mention.start, mention.end)
        may_be_tail = mention.fields == 2 and not ends_cleanly(words)
        if not (may_be_tail or scrap.runs_out_of_view(box)):
            after = scrap.text[mention.end :] if mention is scrap.mentions[-1] else ""
            heading = heading_of(scrap, scraps) if mention is scrap.mentions[0] else Heading()
            meaning = meaning_of(words, after, heading.text or scrap.text[:last_end])
            # The end of a span of days is no better understood than its start.
            ends_a_span = words.strip() in DASHES and any(
                isinstance(each.meaning, Refusal) for each in sightings
            )
            if meaning is DateKind.DATE and (heading.is_strange or ends_a_span):
                meaning = Refusal.NOT_UNDERSTOOD
            sightings.append(DateObservation(mention, box, meaning, heading, sureness, attempt))
        last_end = mention.end
    return sightings


def _is_understood(place: list[DateObservation]) -> bool:
    """Whether the date is the pack's. A try that garbled its caption can be outvoted."""
    whole = [each for each in place if not each.heading.is_cut]
    # Half a heading is seldom understood, so a try that saw and understood all of it decides.
    voters = whole if any(map(_has_a_caption, whole)) else place
    meanings = [each.meaning for each in voters]
    if Refusal.NOT_THE_PACKS in meanings:
        return False
    against = meanings.count(Refusal.NOT_UNDERSTOOD)
    return not against or sum(map(_has_a_caption, voters)) > against


def _has_a_caption(sighting: DateObservation) -> bool:
    meaning = sighting.meaning
    return isinstance(meaning, DateKind) and {meaning, sighting.heading.kind} != {DateKind.DATE}


def _agree(place: list[DateObservation]) -> DateCandidate:
    def backers(one: DateObservation) -> list[DateObservation]:
        return [each for each in place if each.mention.ways == one.mention.ways]

    def rank(one: DateObservation) -> tuple[bool, float, int, float]:
        is_part = any(_is_part_of(one.mention, each.mention) for each in place)
        weight = sum(each.sureness for each in backers(one))
        return not is_part, weight, one.mention.plainness, one.sureness

    best = max(place, key=rank)
    support = len({each.attempt for each in backers(best) if each.sureness >= SURE_DIGIT})
    dissent = sum(
        each.mention.ways != best.mention.ways
        and each.sureness >= CREDIBLE_DIGIT
        and not _is_part_of(each.mention, best.mention)
        for each in place
    )
    meanings = (each.meaning for each in place)
    kinds = [each for each in meanings if isinstance(each, DateKind) and each != DateKind.DATE]
    is_kind_disputed = len({kind == DateKind.MADE for kind in kinds}) > 1
    if support < LEAD_OVER_DISSENT * dissent or is_kind_disputed:
        support = 0
    kind = max(kinds, key=kinds.count, default=DateKind.DATE)
    above = {each.heading.kind for each in place} - {DateKind.DATE}
    kind_above = above.pop() if len(above) == 1 else DateKind.DATE
    return DateCandidate(best.mention, best.box, kind, support, kind_above)


def _is_part_of(mention: DateMention, other: DateMention) -> bool:
    ours, theirs = (re.sub(r"\W", "", fold(each.printed)) for each in (mention, other))
    return ours != theirs and ours in theirs


def _was_read_as_time(mention: DateMention, texts: list[str]) -> bool:
    """A colon of dots is easily taken for a full stop."""
    as_time = re.sub(r"\W+", ":", mention.printed)
    return ":" in as_time and len(as_time) <= 8 and any(as_time in text for text in texts)
