"""Finds lots and dates in free text, which is given in lower case without accents.

That is enough to say that a pack matches. It can never show that a pack does not.
"""

import re
from collections.abc import Iterator

from device.data.recalls.dates import DATE, MONTH, RANGE_WORD, DateRange, range_of
from device.data.recalls.plain_list import BARCODE, BARCODE_HEADING, DATE_HEADING, LOT_HEADING
from device.data.text import folded

MIN_LOT_IN_A_DATE = 5  # characters. A shorter lot is easily a piece of a date.
MAX_PIECES = 5  # that a lot is written in, as in "79-21-030216"

_EXCEPTION = re.compile(
    r"\b(?:except\w*|exclu\w+|excepte\w*|other than|but|not|unaffected|sauf|hors|hormis|pas|non)\b"
)
_KIND_OF_DATE = re.compile(
    rf"\b(?:(?P<last>{DATE_HEADING})"
    r"|(?P<made>(?:produc(?:ed|tion)|manufactur\w+|made|mf[dg]|pack(?:ed|aged|ing)?"
    r"|fabri\w+|emball\w+|conditionn\w+|produits? (?:le|du|entre)))"
    r"|(?P<sold>sold|distribut\w+|shipped|purchased|vend\w+|commerciali\w+|achet\w+))(?![a-z])"
)
_OF_BATCHES = re.compile(
    rf"\b(?:{LOT_HEADING}|{DATE_HEADING}|date[ds]?|coded|codes|julian|since|depuis|{MONTH} ?\d"
    r"|(?:all|every|tou\w+ les?) (?:of the )?(?:produ|pack|unit|size|code)\w*"
    r"|expan\w+|extend\w+|additional|etendu\w*|elargi\w*|extension)(?![a-z])|\.\.\.\Z"
)
_BARCODE = re.compile(rf"{BARCODE_HEADING}(?:[ :#]*{BARCODE})?")
_GLUED_HEADING = re.compile(r"\blot(?=\d)")
_MISREAD = str.maketrans("oi", "01")


def speaks_of_batches(text: str) -> bool:
    """Whether a reason or a description may say more about which packs are recalled."""
    return bool(_OF_BATCHES.search(_BARCODE.sub(" ", text)) or DATE.search(text))


def makes_exceptions(text: str) -> bool:
    """Whether some of what it names may be the packs that are not recalled."""
    return bool(_EXCEPTION.search(text))


def has_lots(text: str) -> bool:
    """Whether it has a number that is neither a date nor a barcode."""
    return bool(re.search(r"\d", _BARCODE.sub(" ", DATE.sub(" ", text))))


def bare(lot: str) -> str:
    """A lot number normalised for comparison: no punctuation, leading "L" or leading zeros."""
    return re.sub(r"^(?:lot|l)?0*(?=\d)", "", "".join(_pieces(folded(lot))))


def names_lot(text: str, lot: str, is_printed: bool = False) -> bool:
    """Whether the text names the lot.

    With `is_printed`, it allows for OCR errors: a lost leading "L", O for 0, and I for 1.
    """
    if len(bare(lot)) < MIN_LOT_IN_A_DATE:
        text = DATE.sub(" ", text)
    if not (is_printed and bare(lot)):
        return _holds_lot(text, bare(lot))
    text, lot = (_GLUED_HEADING.sub("", each).translate(_MISREAD) for each in (text, folded(lot)))
    return _holds_lot(text, bare(lot)) or _holds_lot(text, bare(f"l{lot}"))


def _holds_lot(text: str, wanted: str) -> bool:
    if not wanted or wanted not in "".join(_pieces(text)):
        return False
    for item in re.split("[,;]", text):
        pieces = _pieces(item)
        for first in range(len(pieces)):
            joined = ("".join(pieces[first : first + 1 + more]) for more in range(MAX_PIECES))
            if any(each.endswith(wanted) and bare(each) == wanted for each in joined):
                return True
    return False


def dates_in(text: str, order: str) -> Iterator[tuple[DateRange, str]]:
    """Each date or range, with what it is the date of: "last" day, "made" or "sold"."""
    kind, done, start, opening = "last", 0, "", ""
    for found in DATE.finditer(text):
        gap, done = text[done : found.start()].strip(), found.end()
        for heading in _KIND_OF_DATE.finditer(gap):
            kind = heading.lastgroup or kind
        is_pair = gap in ("and", "et", "et le") and re.search(r"\b(?:between|entre)\b", opening)
        if not (start and (is_pair or RANGE_WORD.fullmatch(gap))):
            start = found[0]
        opening = gap
        if span := range_of(start, found[0], order) or range_of(found[0], found[0], order):
            yield span, kind


def last_kind_of_date(text: str) -> str:
    """What a date that follows `text` is the date of, as in `dates_in`."""
    kinds = [heading.lastgroup for heading in _KIND_OF_DATE.finditer(text)]
    return (kinds and kinds[-1]) or "last"


def _pieces(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text)
