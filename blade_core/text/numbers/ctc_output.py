"""Which numbers a recogniser sees at a place in a line, and how likely each is."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from functools import cached_property

import numpy as np

from blade_core.image.arrays import Doubles, Floats
from blade_core.text.numbers.forms import LineSpan, Odds, numbers_in, spelling
from blade_core.text.ocr.recognition import best_path

BEAM_WIDTH, MIN_PROBABILITY = 24, 2e-4  # Less likely paths cannot change a verdict.
ZERO_OR_O = (
    # PP-OCR often gives a capital O for the zero of "0g" or "10".
    (re.compile(r"\bO(?= ?(?:m?g|mcg)\b|%|[.,]\d)|(?<=\d)O(?![A-Za-z]{3}|[Zz])"), "O", "0"),
    # In Spanish and Italian, "1 o 2" is one or two.
    (re.compile(r"(?<= )o(?= [\d¼-¾⅐-⅞])"), "0", "o"),
)

# A reading so far and its last output, with its characters' places and its probability.
Beam = dict[tuple[str, int], tuple[tuple[float, ...], float]]


@dataclass(frozen=True)
class CtcOutput:
    """What one recogniser gave for one crop of a line."""

    steps: Floats  # by `alphabet`
    alphabet: Sequence[str]
    step_places: Doubles  # in pixels along the line from its box's centre
    loses_spaces: bool = False  # Its "max.5" is as likely to be "max. 5" as "max .5".

    @classmethod
    def of(cls, steps: Floats, alphabet: Sequence[str], crop: LineSpan) -> "CtcOutput":
        shares = (np.arange(len(steps)) + 0.5) / len(steps)
        return cls(steps, alphabet, crop.start + shares * (crop.end - crop.start))

    @cached_property
    def best(self) -> tuple[str, tuple[float, ...]]:
        """The likeliest text, and the place of each of its characters."""
        reading, count = best_path(self.steps, self.alphabet), len(self.steps)
        at_steps = np.multiply(reading.places, count) - 0.5
        return reading.text, tuple(np.interp(at_steps, range(count), self.step_places).tolist())

    def aligned_with(self, other: "CtcOutput", reach: float) -> "CtcOutput":
        """Moves its steps, by at most `reach`, so that the characters both read are at one place.

        PP-OCR's places can be a whole letter off, as it looks along the line.
        """
        (ours, here), (theirs, there) = self.best, other.best
        first = int(np.searchsorted(there, self.step_places[0]))
        last = int(np.searchsorted(there, self.step_places[-1]))
        matcher = SequenceMatcher(None, ours.lower(), theirs[first:last], autojunk=False)
        pairs = [
            (here[a + at], there[first + b + at])
            for a, b, size in matcher.get_matching_blocks()
            for at in range(size)
            if ours[a + at] != " " and abs(here[a + at] - there[first + b + at]) <= reach
        ]
        if not pairs:
            return self
        starts, ends = np.transpose(pairs)
        moved = self.step_places + np.interp(self.step_places, starts, ends - starts)
        return replace(self, step_places=moved)

    def with_zero_and_o_settled(self, ocr: "CtcOutput", reach: float) -> "CtcOutput":
        """Gives both characters' odds to one, where PP-OCR's text round it shows which it is."""
        text, places = ocr.best
        steps = self.steps.copy()
        for pattern, wrong, right in ZERO_OR_O:
            for found in pattern.finditer(text) if wrong in self.alphabet else ():
                near = np.abs(self.step_places - places[found.start()]) <= reach
                steps[near, self.alphabet.index(right)] += steps[near, self.alphabet.index(wrong)]
                steps[near, self.alphabet.index(wrong)] = 0
        return replace(self, steps=steps)

    def odds(self, site: LineSpan, context: float) -> Odds:
        """Sums the likely readings by the number that they have at `site`.

        `context` is how far to each side it decodes, in pixels.
        """
        odds: Odds = defaultdict(float)
        for (text, _), (places, probability) in self._beam(site.grown(context)).items():
            there = [number for number, span in numbers_in(text, places) if span.overlaps(site)]
            ways = ["|".join(spelling(number[0]) for number in there)]
            if self.loses_spaces and there and re.search("a[.,]$", text[: there[0].start() + 1]):
                ways.append(ways[0][1:])
            for way in ways:
                odds[way] += probability / len(ways)
        total = sum(odds.values())
        return {number: probability / total for number, probability in odds.items()}

    def _beam(self, window: LineSpan) -> Beam:
        """CTC beam search. Any run of letters is one "a", so that doubt of a word takes no room."""
        beam: Beam = {("", 0): ((), 1.0)}
        inside = (self.step_places >= window.start) & (self.step_places <= window.end)
        for step, place in zip(self.steps[inside], self.step_places[inside].tolist(), strict=True):
            choices, longer = self._choices(step), Beam()
            for (text, last), (places, probability) in beam.items():
                for index, chance in choices.items():
                    new = self.alphabet[index]
                    if index == last or (new in "a " and text.endswith(new)):
                        new = ""
                    kept, so_far = longer.get(
                        (text + new, index), (places + (place,) * len(new), 0)
                    )
                    longer[text + new, index] = kept, so_far + probability * chance
            beam = dict(sorted(longer.items(), key=lambda path: -path[1][1])[:BEAM_WIDTH])
        return beam

    def _choices(self, step: Floats) -> dict[int, float]:
        """The likely outputs at one step. What is left for other scripts counts as a letter."""
        letter = self.alphabet.index("a")
        choices: dict[int, float] = defaultdict(float)
        for index in np.flatnonzero(step >= MIN_PROBABILITY).tolist():
            choices[letter if self.alphabet[index].isalpha() else index] += float(step[index])
        if (rest := 1 - float(step.sum())) >= MIN_PROBABILITY:
            choices[letter] += rest
        return choices
