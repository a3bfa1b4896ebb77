"""Group the OCR passes' readings of dates by position, and vote on the date at each position."""

import re
from dataclasses import dataclass

from blade_core.text.dates.captions import Meaning, Refusal, ends_cleanly, meaning_of
from blade_core.text.dates.forms import DateMention
from blade_core.text.dates.headings import Heading, heading_of
from blade_core.text.dates.ocr_lines import OcrLine, gaps
from blade_core.text.dates.results import DateKind
from blade_core.text.dates.spelling import fold
from blade_core.text.ocr.boxes import Box

MIN_VOTE_CONFIDENCE = 0.9  # A pass votes only if every character has this confidence.
MIN_DISSENT_CONFIDENCE = 0.5  # A differing reading below this confidence is ignored.
VOTES_PER_DISSENT = 3  # agreeing passes needed to outweigh each differing reading
DASHES = ("-", "\N{EN DASH}", "~")
MAX_SAME_ROW_STEP = 0.45  # line heights between the centres of two boxes on one row


@dataclass(frozen=True)
class DateObservation:
    """One pass's reading of one date."""

    mention: DateMention
    box: Box
    meaning: Meaning  # by the words beside it
    heading: Heading
    confidence: float  # of its least confident character
    pass_index: int


@dataclass(frozen=True)
class DateCandidate:
    """The date at one position on the pack, as voted by the passes."""

    mention: DateMention
    box: Box
    kind: DateKind  # by the words before it on its line
    support: int  # passes that read it confidently; 0 if others dispute it
    kind_above: DateKind  # by a caption on the line above, if that can be for no other date


def find_candidates(passes: list[list[OcrLine]]) -> list[DateCandidate]:
    places: list[list[DateObservation]] = []
    for pass_index, lines in enumerate(passes):
        observations = (each for line in lines for each in _observations(line, lines, pass_index))
        for observation in observations:
            for place in places:
                if same_place(place[0].box, observation.box):
                    place.append(observation)
                    break
            else:
                places.append([observation])
    texts = [line.text.replace(" ", "") for lines in passes for line in lines]
    candidates = [_vote(place) for place in places if _is_understood(place)]
    return [each for each in candidates if not _was_read_as_time(each.mention, texts)]


def same_place(box: Box, other: Box) -> bool:
    """Whether two boxes are on one row and overlap by over half a line height."""
    space, step = gaps(box, other)
    return space < -0.5 and step < MAX_SAME_ROW_STEP


def _observations(line: OcrLine, lines: list[OcrLine], pass_index: int) -> list[DateObservation]:
    observations: list[DateObservation] = []
    last_end = 0
    for mention in line.mentions:
        confidence = line.confidence_of(mention)
        words = line.text[last_end : mention.start]
        box = line.part(mention.start, mention.end)
        may_be_tail = mention.fields == 2 and not ends_cleanly(words)
        if not (may_be_tail or line.runs_out_of_view(box)):
            after = line.text[mention.end :] if mention is line.mentions[-1] else ""
            heading = heading_of(line, lines) if mention is line.mentions[0] else Heading()
            meaning = meaning_of(words, after, heading.text or line.text[:last_end])
            # In a range of dates, the second is refused if the first was.
            ends_a_span = words.strip() in DASHES and any(
                isinstance(each.meaning, Refusal) for each in observations
            )
            if meaning is DateKind.DATE and (heading.is_refused or ends_a_span):
                meaning = Refusal.NOT_UNDERSTOOD
            observations.append(
                DateObservation(mention, box, meaning, heading, confidence, pass_index)
            )
        last_end = mention.end
    return observations


def _is_understood(place: list[DateObservation]) -> bool:
    """Whether the caption here is accepted. A pass that garbled it can be outvoted."""
    whole = [each for each in place if not each.heading.is_cut]
    # A cropped heading is seldom understood, so prefer the passes that saw all of it.
    voters = whole if any(map(_has_a_caption, whole)) else place
    meanings = [each.meaning for each in voters]
    if Refusal.NOT_THE_PACKS in meanings:
        return False
    against = meanings.count(Refusal.NOT_UNDERSTOOD)
    return not against or sum(map(_has_a_caption, voters)) > against


def _has_a_caption(observation: DateObservation) -> bool:
    meaning = observation.meaning
    return isinstance(meaning, DateKind) and {meaning, observation.heading.kind} != {DateKind.DATE}


def _vote(place: list[DateObservation]) -> DateCandidate:
    def backers(one: DateObservation) -> list[DateObservation]:
        return [each for each in place if each.mention.parses == one.mention.parses]

    def rank(one: DateObservation) -> tuple[bool, float, int, float]:
        is_part = any(_is_part_of(one.mention, each.mention) for each in place)
        weight = sum(each.confidence for each in backers(one))
        return not is_part, weight, one.mention.certainty, one.confidence

    best = max(place, key=rank)
    voters = {each.pass_index for each in backers(best) if each.confidence >= MIN_VOTE_CONFIDENCE}
    support = len(voters)
    dissent = sum(
        each.mention.parses != best.mention.parses
        and each.confidence >= MIN_DISSENT_CONFIDENCE
        and not _is_part_of(each.mention, best.mention)
        for each in place
    )
    meanings = (each.meaning for each in place)
    kinds = [each for each in meanings if isinstance(each, DateKind) and each != DateKind.DATE]
    is_kind_disputed = len({kind == DateKind.MADE for kind in kinds}) > 1
    if support < VOTES_PER_DISSENT * dissent or is_kind_disputed:
        support = 0
    kind = max(kinds, key=kinds.count, default=DateKind.DATE)
    above = {each.heading.kind for each in place} - {DateKind.DATE}
    kind_above = above.pop() if len(above) == 1 else DateKind.DATE
    return DateCandidate(best.mention, best.box, kind, support, kind_above)


def _is_part_of(mention: DateMention, other: DateMention) -> bool:
    ours, theirs = (re.sub(r"\W", "", fold(each.printed)) for each in (mention, other))
    return ours != theirs and ours in theirs


def _was_read_as_time(mention: DateMention, texts: list[str]) -> bool:
    """Whether any pass read these digits as a time. A dot-matrix colon can pass for a full stop."""
    as_time = re.sub(r"\W+", ":", mention.printed)
    return ":" in as_time and len(as_time) <= 8 and any(as_time in text for text in texts)
