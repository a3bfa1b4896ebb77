"""What an import skipped, and why."""

from collections import Counter
from enum import StrEnum

from device.data.import_warnings import Concern, FileWarning
from device.errors import BladeError


class ExportError(BladeError):
    """The export itself is at fault, so trying the same file again will not help."""


class Skip(StrEnum):
    MALFORMED = "the row is damaged"
    NOT_A_CODE = "the code is not a whole barcode number"
    BAD_CHECK = "the code fails its check digit"
    STORE_CODE = "the code is for use inside one shop"
    OTHER_COUNTRY = "not sold in the chosen countries"
    EMPTY = "it has no name, brand, ingredients or allergens"
    OVERLONG = "its text is too long"
    SUPERSEDED = "a newer record has the same code"


class Unused(StrEnum):
    """Why a valid row of medicines, books or recalls adds nothing."""

    NO_CODE = "it gives no barcode"
    NO_MEDICINE = "the pack's medicine is not in the other file"
    CLOSED = "the recall is closed"


# Every other reason is a fault in the record.
_CONCERNS: dict[Skip | Unused, Concern] = {
    Unused.NO_CODE: Concern.RECORDS_WITHOUT_CODE,
    **dict.fromkeys(
        (Skip.STORE_CODE, Skip.OTHER_COUNTRY, Skip.EMPTY, Skip.SUPERSEDED, Unused.CLOSED),
        Concern.UNNEEDED_RECORDS,
    ),
}
# Every large export gives these.
ROUTINE_CONCERNS = {*_CONCERNS.values(), Concern.FAULTY_RECORDS, Concern.UNNAMED_MEDICINES}


class Tally:
    def __init__(self) -> None:
        self.accepted = 0
        self.unclear = 0  # of those accepted, the medicines that cannot be named
        self.place = "on line"
        self.skipped: Counter[Skip | Unused] = Counter()
        self._examples: dict[Skip | Unused, str] = {}

    def skip(self, reason: Skip | Unused, line: int, code: str = "") -> None:
        self.skipped[reason] += 1
        if reason not in self._examples:
            example = f" ({code[:20]!r})" if code else ""
            self._examples[reason] = f", first {self.place} {line}{example}"

    def add(self, later: "Tally") -> None:
        self.accepted += later.accepted
        self.skipped += later.skipped
        self._examples = later._examples | self._examples

    def warnings(self) -> list[FileWarning]:
        warnings = [
            FileWarning(
                _CONCERNS.get(reason, Concern.FAULTY_RECORDS),
                f"Skipped {count}: {reason}{self._examples.get(reason, '')}.",
                count,
            )
            for reason, count in self.skipped.most_common()
            if count
        ]
        if self.unclear:
            text = f"Left without a name: {self.unclear}, whose records are unclear or differ."
            warnings.append(FileWarning(Concern.UNNAMED_MEDICINES, text, self.unclear))
        return warnings
