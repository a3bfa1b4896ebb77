"""Accepts the number printed under an undecodable barcode, if the bars confirm enough of it."""

import zlib
from dataclasses import dataclass

from blade_core.image.arrays import Gray
from blade_core.results import Read, Region
from blade_core.symbology import Symbology
from blade_core.text.digits.bars import BarsVerdict, verify_with_bars
from blade_core.text.digits.numbers import Number, read_numbers, symbologies_of
from blade_core.text.digits.rows import ROW_PX, DigitRowCrop, crop_digit_row, rows_under
from blade_core.text.engine import Model
from blade_core.text.frame_size import checked_frame

MIN_REGION_PX = 40  # Under a shorter barcode, the digits are too small to read.
# Digits that the bars must confirm. A short code can lie inside a longer one, so it needs nearly
# all: the left half of a UPC-A has the very bars of an EAN-8's.
MIN_CONFIRMED = {Symbology.EAN_13: 6, Symbology.UPC_A: 6, Symbology.EAN_8: 6, Symbology.UPC_E: 5}
SHORT_SYMBOLOGIES = (Symbology.EAN_8, Symbology.UPC_E)
SURE_DIGIT = 0.9  # the confidence needed by a digit that the bars do not confirm


@dataclass(frozen=True)
class DigitObservation:
    read: Read
    is_enough: bool  # The bars confirm enough digits for it to need no second frame.


@dataclass(frozen=True)
class FrameEvidence:
    """The number that one frame supports, and those that it rules out."""

    observation: DigitObservation | None = None
    vetoed: frozenset[str] = frozenset()  # numbers whose bars spell something else


def read_digits(gray: Gray, region: Region) -> Read | None:
    """Returns the number printed under the bars at `region`, if enough of the bars confirm it."""
    observation = _examine(checked_frame(gray), region).observation
    return observation.read if observation and observation.is_enough else None


class DigitStream:
    """Reads successive frames of one barcode. Two that agree need fewer confirmed digits."""

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        """Forget every earlier frame."""
        self._frames: dict[str, set[int]] = {}  # for each number, checksums of those that showed it
        self._vetoed: set[str] = set()

    def add(self, gray: Gray, region: Region) -> Read | None:
        gray = checked_frame(gray)
        evidence = _examine(gray, region)
        self._vetoed |= evidence.vetoed
        if evidence.observation is None or evidence.observation.read.gtin in self._vetoed:
            return None
        read = evidence.observation.read
        frames = self._frames.setdefault(read.text, set())
        frames.add(zlib.crc32(gray.data))
        is_agreed = len(frames) > 1 and len(self._frames) == 1
        return read if evidence.observation.is_enough or is_agreed else None


def _examine(gray: Gray, region: Region) -> FrameEvidence:
    if not MIN_REGION_PX <= region.length <= sum(gray.shape):
        return FrameEvidence()
    for row in rows_under(gray, region):
        crop = crop_digit_row(gray, row, region)
        numbers = list(read_numbers(crop))
        if valid := [number for number in numbers if symbologies_of(number.digits)]:
            return _judge(crop, valid, numbers, region)
    return FrameEvidence()


def _judge(
    crop: DigitRowCrop, valid: list[Number], numbers: list[Number], region: Region
) -> FrameEvidence:
    observations, vetoed = [], set()
    for number in {each.digits: each for each in valid}.values():
        for symbology in symbologies_of(number.digits):
            if (verdict := verify_with_bars(crop, number, symbology)) is None:
                continue
            read = _as_read(crop, number, symbology, verdict, region)
            if verdict.is_contradicted:
                vetoed.add(str(read.gtin))
            elif not verdict.has_unexplained_stripes and _is_surely_read(
                number, symbology, verdict, numbers
            ):
                is_enough = len(verdict.confirmed) >= MIN_CONFIRMED[symbology]
                if is_enough or symbology not in SHORT_SYMBOLOGIES:
                    observations.append(DigitObservation(read, is_enough))
    if len({observation.read.gtin for observation in observations}) != 1:
        return FrameEvidence(None, frozenset(vetoed))
    return FrameEvidence(observations[0], frozenset(vetoed))


def _is_surely_read(
    number: Number, symbology: Symbology, verdict: BarsVerdict, numbers: list[Number]
) -> bool:
    """Whether OCR can be trusted for the digits that the bars do not confirm.

    Two misread digits pass the check one time in ten, and one can hide a misprint. So a reading
    must be sure of each such digit, and none may be sure of another in its place. If there are
    several such digits, both recognisers must be sure.
    """
    skipped = 1 if symbology in (Symbology.EAN_13, Symbology.UPC_E) else 0
    confirmed = {digit + skipped for digit in verdict.confirmed}
    # The parity pattern of the first six encodes the digits that have no bars.
    if skipped and verdict.confirmed >= set(range(6)):
        confirmed |= {0, 7} if symbology == Symbology.UPC_E else {0}
    alike = [each for each in numbers if len(each.digits) == len(number.digits)]
    unconfirmed = set(range(len(number.digits))) - confirmed
    models_needed = min(len(unconfirmed), len(Model))
    for place in unconfirmed:
        sure = [each for each in alike if each.confidences[place] >= SURE_DIGIT]
        if any(each.digits[place] != number.digits[place] for each in sure):
            return False
        if len({each.model for each in sure}) < models_needed:
            return False
    return True


def _as_read(
    crop: DigitRowCrop, number: Number, symbology: Symbology, verdict: BarsVerdict, region: Region
) -> Read:
    line = crop.row.centre[1] - 2 * ROW_PX
    start, end = (crop.in_frame(column, line) for column in verdict.ends)
    place = Region(start, end, float(len(verdict.confirmed)), region.height)
    if symbology == Symbology.EAN_13 and number.digits[0] == "0":
        return Read(Symbology.UPC_A, number.digits[1:], place)
    return Read(symbology, number.digits, place)
