"""Reads a line several times and combines the results, because one reading is often wrong.

The first two readings are by the TINY recogniser, and any more by the larger one, SMALL.
"""

from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from functools import cached_property

from blade_core.image.arrays import Gray
from blade_core.text.engine import STRIP_HEIGHT, Model
from blade_core.text.headline.words import Word, words_of
from blade_core.text.lexicon import lexicon
from blade_core.text.ocr.boxes import Box
from blade_core.text.ocr.direction import read_either_way, sure_letters, with_end_margins
from blade_core.text.ocr.recognition import Reading, cut_strip, read_box, recognise

# The confidence that each word needs for a line to go without a third reading: an unknown word in
# small type, a lexicon word, and an unknown word in large type.
SURE = 0.93
SURE_OF_A_WORD, SURE_OF_A_LOGO = 0.85, 0.97
# Later crops are trimmed above and below, in line heights, because large type has wide margins.
TRIM = -0.09
# The second crop's margin at each end, in line heights, which takes in a missed letter; and its
# horizontal stretch.
WIDE_END, WIDE_STRETCH = 0.4, 0.9
# A logo's crops: the margin at each end, the margin above and below, and the stretch.
PADDED_CROP = 0.25, TRIM, 1.15  # for narrow and joined letters
TALL_CROP = 0.6, 0.12, 1.4  # for a large initial, or a flourish, that the detector left out
# Factors on a word's confidence if no other reading has it (by TINY, by SMALL), or if the support
# is weak: a similar spelling, or only the same recogniser's.
LONE_TINY, LONE_SMALL, NEARLY_SUPPORTED = 0.5, 0.8, 0.94
TINY_READINGS = 2
# A line's height, as a share of the frame's shorter side. Smaller type is more often misread, and
# is less often the name.
SMALL_TYPE = 0.045
DISPUTED = 0.5  # the factor on a word's confidence if another reading has a rival spelling
SURE_RIVAL, CLEAR_LEAD = 0.6, 0.3  # the confidence that a rival needs; the lead that beats one
MIN_SIMILARITY = 0.7  # difflib's ratio, for a spelling to count as near


@dataclass(frozen=True)
class LargeLine:
    """A line of large type, with each reading of it. The last is the most trusted."""

    box: Box
    readings: tuple[Reading, ...]
    strip: Box  # the crop that the last reading was made from
    by: Model = Model.TINY  # the recogniser that made it

    @property
    def reading(self) -> Reading:
        return self.readings[-1]

    @cached_property
    def words(self) -> list[Word]:
        """The last reading's words, with confidences that combine all the readings."""
        words = words_of(self.reading)
        earlier = [words_of(reading) for reading in self.readings[:-1]]
        return [self._voted(word, words, earlier) for word in words]

    @property
    def columns(self) -> float:
        """The width of its strip in pixels, to which recognition time is proportional."""
        return STRIP_HEIGHT * self.strip.length / self.strip.height

    def is_small(self, shape: tuple[int, ...]) -> bool:
        return self.box.height < SMALL_TYPE * min(shape)

    def is_sure(self, shape: tuple[int, ...]) -> bool:
        otherwise = SURE if self.is_small(shape) else SURE_OF_A_LOGO
        return bool(self.words) and all(
            word.confidence >= (SURE_OF_A_WORD if word.key in lexicon() else otherwise)
            for word in self.words
        )

    def is_unanimous_on(self, word: Word) -> bool:
        """Whether both recognisers have read the line, and every reading has this word."""
        keys = ([each.key for each in words_of(reading)] for reading in self.readings)
        return self.by is Model.SMALL and all(word.key in each for each in keys)

    def read_wider(self, gray: Gray) -> "LargeLine":
        """Adds a reading by the tiny recogniser, from a longer crop."""
        strip = self.box.grown(WIDE_END * self.box.height, TRIM * self.box.height)
        reading = recognise(cut_strip(gray, strip, WIDE_STRETCH))
        return LargeLine(self.box, (*self.readings, reading), strip)

    def read_with_larger_model(self, gray: Gray) -> "LargeLine":
        """Adds a reading by SMALL. It uses the longer crop only if that held more letters."""
        first, last = (len("".join(self.readings[at].text.split())) for at in (0, -1))
        strip = self.strip if last > first else with_end_margins(self.box)
        reading = read_box(gray, strip, Model.SMALL)
        return LargeLine(self.box, (*self.readings, reading), strip, Model.SMALL)

    def read_as_logo(self, gray: Gray, crop: tuple[float, float, float]) -> "LargeLine":
        """Adds another reading by SMALL, from `crop`. The surest of SMALL's readings goes last."""
        end, side, stretch = crop
        strip = self.box.grown(end * self.box.height, side * self.box.height)
        reading = recognise(cut_strip(gray, strip, stretch), Model.SMALL)
        if sure_letters(reading) > sure_letters(self.reading):
            return LargeLine(self.box, (*self.readings, reading), strip, Model.SMALL)
        return replace(self, readings=(*self.readings[:-1], reading, self.reading))

    def _voted(self, word: Word, line: list[Word], earlier: list[list[Word]]) -> Word:
        """Returns `word` with its combined confidence, or respelled as a surer lexicon word."""
        rival = _lexicon_rival(word, line, earlier)
        if rival is None:
            return replace(word, confidence=self._confidence(word, line, earlier))
        if rival.confidence >= max(SURE_OF_A_WORD, word.confidence):
            return replace(word, text=rival.text, confidence=NEARLY_SUPPORTED * rival.confidence)
        return replace(word, confidence=DISPUTED * word.confidence)

    def _confidence(self, word: Word, line: list[Word], earlier: list[list[Word]]) -> float:
        support = _support(word, line, earlier[:TINY_READINGS])
        if self.by is Model.TINY:  # It repeats its own mistakes, so agreeing adds nothing.
            return min(word.confidence, support) if support else LONE_TINY * word.confidence
        by_small = earlier[TINY_READINGS:]
        small_support = _support(word, line, by_small)
        if not small_support and _is_disputed(word, line, earlier):
            return DISPUTED * word.confidence
        if support or (small_support and word.key in lexicon()):
            return 1 - (1 - word.confidence) * (1 - max(support, small_support) / 2)
        if small_support or _near_spellings(
            word, earlier
        ):  # The larger one repeats its mistakes too.
            return NEARLY_SUPPORTED * max(word.confidence, small_support)
        return LONE_SMALL * word.confidence


def first_reading(gray: Gray, box: Box, angle: float) -> LargeLine:
    box, reading = read_either_way(gray, box, angle)
    return LargeLine(box, (reading,), with_end_margins(box))


def _support(word: Word, line: list[Word], earlier: list[list[Word]]) -> float:
    """Returns the best confidence for `word` in earlier readings, ignoring spaces; 0 if none."""
    support = [0.0]
    for other in earlier:
        support += [each.confidence for each in other if each.key == word.key]
        if _letters(other) == _letters(line):
            support += [each.confidence for each in other if word.key in each.key]
    return max(support)


def _near_spellings(word: Word, readings: list[list[Word]]) -> list[Word]:
    """Returns the words in `readings` that are spelled nearly, but not quite, as `word` is."""
    return [
        each
        for other in readings
        for each in other
        if each.key != word.key
        and SequenceMatcher(None, each.key, word.key).ratio() >= MIN_SIMILARITY
    ]


def _lexicon_rival(word: Word, line: list[Word], earlier: list[list[Word]]) -> Word | None:
    """If `word` is not in the lexicon, returns an earlier and surer spelling of it that is."""
    if word.key in lexicon():
        return None
    least = max(SURE_RIVAL, _support(word, line, earlier))
    rivals = [
        each
        for each in _near_spellings(word, earlier)
        if each.confidence > least and each.key in lexicon() and len(word.key) - len(each.key) < 2
    ]
    return max(rivals, key=lambda each: each.confidence, default=None)


def _is_disputed(word: Word, line: list[Word], earlier: list[list[Word]]) -> bool:
    """Whether the larger recogniser gave another spelling before, which is about as credible."""
    tiny, small = earlier[:TINY_READINGS], earlier[TINY_READINGS:]
    for rival in _near_spellings(word, small):
        is_supported = any(each.key == rival.key for other in tiny for each in other)
        if rival.confidence >= SURE_RIVAL and is_supported:
            return True
        if rival.confidence >= word.confidence - CLEAR_LEAD and word.key not in lexicon():
            return True
    return False


def _letters(words: list[Word]) -> str:
    return "".join(word.key for word in words)
