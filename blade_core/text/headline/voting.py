"""A line is read more than once before any of it is spoken, because one reading is often wrong."""

from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from functools import cached_property

from blade_core.image.arrays import Gray
from blade_core.text.engine import STRIP_HEIGHT, Model
from blade_core.text.headline.words import Word, words_of
from blade_core.text.lexicon import lexicon
from blade_core.text.ocr.boxes import Box
from blade_core.text.ocr.direction import read_either_way, sure_letters, with_ends
from blade_core.text.ocr.recognition import Reading, cut_strip, read_box, recognise

SURE = 0.93  # Two readings that agree, with every letter this sure, need no third.
SURE_OF_A_WORD, SURE_OF_A_LOGO = 0.85, 0.97  # if it is in the lexicon; if it is not, and is large
# Later strips are cut closer above and below, in heights, because large type has wide margins.
TRIM = -0.09
WIDE_END, WIDE_STRETCH = 0.4, 0.9  # The second strip takes in a lost letter.
# A logo's strips: the margins at its ends and above and below, and how much it is stretched.
PADDED_CROP = 0.25, TRIM, 1.15  # for narrow and joined letters
TALL_CROP = 0.6, 0.12, 1.4  # for a great first letter, or a flourish, that the detector left out
# What a word's confidence is worth when no other reading has it, or has only something like it.
LONE_TINY, LONE_SMALL, NEARLY_SUPPORTED = 0.5, 0.8, 0.94
TINY_READINGS = 2  # The first so many readings are the tiny recogniser's.
SMALL_TYPE = 0.045  # of the frame's shorter side. It is misread more, and is less often the name.
DISPUTED = 0.5  # the same, when another reading has a rival spelling
SURE_RIVAL, CLEAR_LEAD = 0.6, 0.3  # the confidence that a rival needs; the lead that beats one
MIN_SIMILARITY = 0.7  # difflib's ratio


@dataclass(frozen=True)
class LargeLine:
    """A line of large type, with each reading of it. The last is the most trusted."""

    box: Box
    readings: tuple[Reading, ...]
    strip: Box  # what the last reading was made of
    by: Model = Model.TINY  # and which recogniser made it

    @property
    def reading(self) -> Reading:
        return self.readings[-1]

    @cached_property
    def words(self) -> list[Word]:
        """Each is as sure as the readings together make it."""
        words = words_of(self.reading)
        earlier = [words_of(reading) for reading in self.readings[:-1]]
        return [self._voted(word, words, earlier) for word in words]

    @property
    def columns(self) -> float:
        """The width of its strip, which the time to read it goes with."""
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
        """Both recognisers spelled it so, every time."""
        keys = ([each.key for each in words_of(reading)] for reading in self.readings)
        return self.by is Model.SMALL and all(word.key in each for each in keys)

    def read_wider(self, gray: Gray) -> "LargeLine":
        strip = self.box.grown(WIDE_END * self.box.height, TRIM * self.box.height)
        reading = recognise(cut_strip(gray, strip, WIDE_STRETCH))
        return LargeLine(self.box, (*self.readings, reading), strip)

    def read_with_larger_model(self, gray: Gray) -> "LargeLine":
        """By the larger recogniser, from the wider strip only if that held more letters."""
        first, last = (len("".join(self.readings[at].text.split())) for at in (0, -1))
        strip = self.strip if last > first else with_ends(self.box)
        reading = read_box(gray, strip, Model.SMALL)
        return LargeLine(self.box, (*self.readings, reading), strip, Model.SMALL)

    def read_as_logo(self, gray: Gray, crop: tuple[float, float, float]) -> "LargeLine":
        """By the larger recogniser again, from another strip. The surest of its own is trusted."""
        end, side, stretch = crop
        strip = self.box.grown(end * self.box.height, side * self.box.height)
        reading = recognise(cut_strip(gray, strip, stretch), Model.SMALL)
        if sure_letters(reading) > sure_letters(self.reading):
            return LargeLine(self.box, (*self.readings, reading), strip, Model.SMALL)
        return replace(self, readings=(*self.readings[:-1], reading, self.reading))

    def _voted(self, word: Word, line: list[Word], earlier: list[list[Word]]) -> Word:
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
    return LargeLine(box, (reading,), with_ends(box))


def _support(word: Word, line: list[Word], earlier: list[list[Word]]) -> float:
    """The confidence of the surest earlier reading that has `word`, whatever its spaces."""
    support = [0.0]
    for other in earlier:
        support += [each.confidence for each in other if each.key == word.key]
        if _letters(other) == _letters(line):
            support += [each.confidence for each in other if word.key in each.key]
    return max(support)


def _near_spellings(word: Word, readings: list[list[Word]]) -> list[Word]:
    """The words there that are spelled nearly, but not quite, as `word` is."""
    return [
        each
        for other in readings
        for each in other
        if each.key != word.key
        and SequenceMatcher(None, each.key, word.key).ratio() >= MIN_SIMILARITY
    ]


def _lexicon_rival(word: Word, line: list[Word], earlier: list[list[Word]]) -> Word | None:
    """If `word` is not in the lexicon, an earlier and surer spelling of it that is."""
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
    """The larger recogniser spelled it another way before, and there is little to choose."""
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
