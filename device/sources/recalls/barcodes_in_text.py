"""The barcodes in a recall's free text.

One number in ten passes a check digit, so that alone proves little. A number counts only if it is
called a barcode, is written as one is printed, or stands where a list has its barcodes.
"""

import re
import unicodedata
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from blade_core.symbology import check_digit, expand_upc_e, has_valid_check
from device.data.catalog.store_codes import is_store_code

MAKER_DIGITS = 6  # of a UPC, which all of a maker's products share
NUMBER_SYSTEMS = "01678"  # the first digits that a food's UPC can have
_WHOLE = (12, 13, 14)
_AS_PRINTED = ((1, 5, 5, 1), (1, 2, 5, 5, 1), (1, 1, 5, 5, 1), (1, 6, 6), (1, 10, 1))
_AS_TYPED = ((6, 5, 1), (2, 6, 5, 1), (1, 6, 5, 1))  # with the maker's number in one piece
_PHONES = ((3, 3, 4), (1, 3, 3, 4), (3, 7), (1, 3, 7))
_TOKEN = re.compile(
    r"(?P<barcode>(?:(?<!\bno )\b(?:u\.?p\.?c|gtin|ean|bar[ -]?code|scc|gencode?"
    r"|codes?[ -](?:[aà][ -])?barre|universal product code)(?:'?s)?"
    r"(?:[ -]?(?:1[234]|8)\b(?![ -]?[0-9]{1,6}\b)|-[ae]\b)?(?![a-z])|\(01\)))"
    r"|(?P<other>\b(?:lots?|batch(?:es)?|serial|phone|tel|fax|call|ndc|order|invoice)(?![a-z])"
    r"|\((?:10|21)\))"
    r"|(?P<item>\b(?:item|sku|plu|model|reorder|product (?:code|n[ou])\w*|dates?|best|exp\w*|"
    r"(?:use|sell) by|codes?)(?![a-z]))"
    r"|(?P<number>[0-9]+(?:(?: ?[-\u2010-\u2015] ?|[ \xa0]{1,2})[0-9]+)*)",
    re.IGNORECASE,
)
# What makes the last digits of a run the start of something else: "6/34 oz", "12 oz", "5.3".
_GOES_ON = re.compile(
    r"[/%a-z]|[.:][0-9]|[ -]?(?:oz|ounce|fl|lb|pound|ct|count|pk|pack|g|kg|ml|gal|pc)s?\b", re.I
)
_FILLER = re.compile(
    r"(?:[\W_]|\b(?:and|or|et|ou|is|are|no|numbers?|codes?|case|unit|retail|package|sku)\b)*", re.I
)
_IS_ABSENT = re.compile(r"\b(?:none|n/?a|not|unknown)\b", re.IGNORECASE)
_MAX_FILLER_LENGTH = 40
_DOTTED = re.compile(
    r"\b[0-9](?:(?:[.-]|\s{1,9})[0-9]{5}){2}(?:[.-]|\s{1,9})[0-9]\b|\b[0-9]{6}\.[0-9]{6}\b"
)
_WITHOUT_BRACKETS = re.compile(r"\b01([0-9]{14})(?=(?:1[01357]|21)\w)")  # GS1's element string
_NAMED = re.compile(r"(?:upc|gtin|ean)[\s:#]*[0-9]{11,14}(?=[a-z])", re.IGNORECASE)
# Where a line break was lost: "Beans041234567891Lot", "16ozUPC". Lots have capitals or few letters.
_GLUED = re.compile(
    r"(?<=[0-9])(?=[A-Z]?[a-z]{3}|(?i:lot|upc|exp|best|use|sell|net|item|batch|gtin|ndc))"
    r"|(?:(?<=[a-z]{3})|(?<=[0-9 ]oz))(?=[0-9])|(?<=[A-Za-z])(?=UPC|GTIN|NDC)"
)
_INVISIBLE = re.compile("[\u00ad\u200b-\u200d\u2060\ufeff]")
_NDC = r"[0-9]{4,5}[ -]?[0-9]{3,4}[ -]?[0-9]{1,2}\b"
_NDC_LIST = re.compile(
    rf"\bndc(?:'?s)?(?: (?:numbers?|codes?|no))?[\s:#.]*(?:{_NDC}(?:[\s,;/&]|and)*)+", re.I
)
_HYPHENATED_NDC = re.compile(r"(?<![\w-])[0-9]{4,5}-[0-9]{3,4}-[0-9]{1,2}(?![\w-])")
_BEFORE_A_LOT = re.compile(r"[\s:,=(-]*(?:lots?|batch(?:es)?)\b", re.IGNORECASE)


_Code = tuple[str, bool]  # a key, and whether the notice surely means it


class Found(NamedTuple):
    gtins: tuple[str, ...]
    partial_gtins: tuple[str, ...]  # those that a code with a digit or two missing could be


class _Called(Enum):
    """What the text last said its numbers are."""

    BARCODE = auto()
    PERHAPS = auto()  # an item's number, or a column of a table that has barcodes
    NOTHING = auto()  # among the lots, with no name
    OTHER = auto()


class _Run(NamedTuple):
    """Digits in groups, which may be one code, several, or none."""

    groups: list[str]
    called: _Called
    is_listed: bool  # It is in a list that comes straight after its name.
    is_first: bool = False  # in that list
    is_a_lot: bool = False  # It continues a list of lots, so it cannot start a new product.


def barcodes_in(description: str, lots: str, *others: str) -> Found:
    """The codes in a notice's description, its list of lots, and its `others` texts.

    The likelier a text is to hold other numbers, the more it takes for one to count.
    """
    description, lots, rest = map(_normalised, (description, lots, " . ".join(others)))
    runs = [
        *_runs(description, _Called.PERHAPS),
        *_runs(lots, _Called.NOTHING),
        *_runs(rest, _Called.OTHER),
    ]
    found = [code for run in runs for code in _in_run(run)]
    found += (
        [*_further_codes(runs, found), *_without_their_maker(runs)] if found else _unnamed(runs)
    )
    found += [(_checked(gtin[1:13]), False) for gtin, _ in found if gtin[0] in "12345678"]  # cases
    found += [code for text in (description, lots, rest) for code in _medicines(text)]
    public = [(gtin, is_whole) for gtin, is_whole in found if _is_public(gtin)]
    whole = dict.fromkeys(gtin for gtin, is_whole in public if is_whole)
    partial = dict.fromkeys(gtin for gtin, _ in public if gtin not in whole)
    return Found(tuple(whole), tuple(partial))


def _normalised(text: str) -> str:
    text = _INVISIBLE.sub("", unicodedata.normalize("NFKC", text))
    text = _NAMED.sub(r"\g<0> ", _GLUED.sub(" ", _WITHOUT_BRACKETS.sub(r"(01)\1, lot ", text)))
    return _DOTTED.sub(lambda code: re.sub("[^0-9]+", "-", code[0]), text)


def _further_codes(runs: list[_Run], found: list[_Code]) -> Iterator[_Code]:
    """The rest of a list that named only its first barcode, or went on after a lot or a size."""
    makers = {gtin[2 : 2 + MAKER_DIGITS] for gtin, _ in found}
    for run in runs:
        groups = run.groups[run.called is _Called.OTHER and run.is_first :]
        if not run.is_a_lot:
            yield from _in_run(_Run(groups, _Called.PERHAPS, False))
        if groups == run.groups:
            codes = _in_run(_Run(groups, _Called.BARCODE, True))
            yield from (code for code in codes if code[0][2 : 2 + MAKER_DIGITS] in makers)


def _without_their_maker(runs: list[_Run]) -> Iterator[_Code]:
    """Partial matches for a list that gives the company prefix once: "UPC 12345-67890, 67891"."""
    maker = ""
    for run in runs:
        shape = tuple(map(len, run.groups))
        if not (run.is_listed and run.called is _Called.BARCODE):
            maker = ""
        elif maker and shape in ((5,), (5, 1)):
            yield from ((gtin, False) for gtin, _ in _completed(maker + run.groups[0]))
        elif shape in ((5, 5), (1, 5, 5), (1, 5, 5, 1)):
            maker = "".join(run.groups[: shape.index(5) + 1])


def _unnamed(runs: list[_Run]) -> list[_Code]:
    """Partial matches for unlabelled 12- to 14-digit numbers. If any fails its check, none."""
    groups = (group for run in runs if run.called is _Called.NOTHING for group in run.groups)
    codes = [group for group in groups if len(group) in _WHOLE]
    return [(code.zfill(14), False) for code in codes] if all(map(has_valid_check, codes)) else []


def _medicines(text: str) -> Iterator[_Code]:
    """The UPC of each National Drug Code, which is 3, its ten digits and a check digit."""
    written = [each for found in _NDC_LIST.findall(text) for each in re.findall(_NDC, found)]
    for ndc in [*written, *_HYPHENATED_NDC.findall(text)] if written else []:
        digits = re.sub("[ -]", "", ndc)
        if len(digits) == 10:
            yield _checked(f"3{digits}"), True
        elif len(digits) == 11:  # For billing, one of the three parts is padded with a zero.
            tens = {digits[:at] + digits[at + 1 :] for at in (0, 5, 9) if digits[at] == "0"}
            yield from ((_checked(f"3{each}"), len(tens) == 1) for each in sorted(tens))


def _is_public(gtin: str) -> bool:
    return not is_store_code(gtin) and len(set(gtin[:-1].lstrip("0"))) > 1


def _runs(text: str, usually: _Called) -> Iterator[_Run]:
    """Each run of digits, with what the text calls it."""
    in_list = in_heading = is_table = False  # A list is numbers straight after their name.
    called, done, follows_a_name, has_long_lots = usually, 0, False, False
    for token in _TOKEN.finditer(text):
        gap, done = text[done : token.start()], token.end()
        in_list = in_list and len(gap) < _MAX_FILLER_LENGTH and bool(_FILLER.fullmatch(gap))
        in_heading = in_heading and len(gap) < _MAX_FILLER_LENGTH and "." not in gap
        if token["number"]:
            in_list |= in_heading and gap.rstrip().endswith((":", " is"))  # "UPC for the tub:"
            groups = _groups_of(token, text, after_name=in_heading and not gap)
            if is_first := follows_a_name and in_list:
                has_long_lots = len(token[0].split()[0]) >= min(_WHOLE)
            goes_on = gap.strip() in (",", "and", "&") and not _BEFORE_A_LOT.match(text, done)
            is_a_lot = called is _Called.OTHER and in_list and (has_long_lots or goes_on)
            yield _Run(groups, called, in_list, is_first, is_a_lot)
            in_heading = False
        elif token["barcode"]:
            called, in_list, in_heading, is_table = _Called.BARCODE, True, True, False
        elif in_heading and token[0].lower() in ("code", "codes", "sku"):
            continue
        elif in_heading and not _IS_ABSENT.search(gap):  # "UPC, lot and date" heads a table.
            called, in_list, is_table = _Called.PERHAPS, False, True
        elif token["other"]:
            called, in_list = _Called.OTHER, True
        elif token[0].lower().startswith(("item", "sku", "product")) or is_table:
            called, in_list = _Called.PERHAPS, False
        elif called is not _Called.OTHER:  # A date or "code" follows, and ends a list of barcodes.
            called, in_list = usually, False
        follows_a_name = not token["number"]


def _groups_of(token: re.Match[str], text: str, after_name: bool) -> list[str]:
    """The token's digit groups, less any that belong to an adjacent word, date or weight."""
    groups = re.findall("[0-9]+", token[0])
    before = text[max(0, token.start() - 2) : token.start()]
    if not after_name and re.search(r"[a-zA-Z]-?\Z|[0-9][/.]\Z", before):
        is_next_in_list = before.endswith("/") and _is_a_code(groups)
        groups = groups if is_next_in_list else groups[1:]
    if groups and (following := _GOES_ON.match(text, token.end())):
        is_a_code = _is_a_code(groups) and not following[0].isalpha()
        groups = groups if is_a_code else groups[:-1]
    return groups


def _is_a_code(groups: list[str]) -> bool:
    return tuple(map(len, groups)) in _AS_PRINTED or min(map(len, groups)) >= 10


def _in_run(run: _Run) -> Iterator[_Code]:
    groups, called = run.groups, run.called
    shape, digits = tuple(map(len, groups)), "".join(groups)
    is_named = run.is_listed and called is _Called.BARCODE
    if len(digits) < 8 or shape in _PHONES or (run.is_listed and called is _Called.OTHER):
        return
    if called is _Called.BARCODE and (whole := _in_equal_parts(digits)):
        yield from ((code.zfill(14), True) for code in whole)
        if is_named:  # It may have passed by chance.
            yield from _completed(digits)
        return
    whole = list(_whole_codes(groups, called))
    yield from ((code.zfill(14), True) for code in whole)
    if is_named:
        for code in _shortened(groups) or ([] if whole else [digits]):
            yield from _completed(code)
        if not whole and shape[0] > 12 and has_valid_check(digits[:12]):  # glued to a size or date
            yield digits[:12].zfill(14), False


def _in_equal_parts(digits: str) -> list[str]:
    """The codes of one length that `digits` are made of, however they were spaced."""
    for length in _WHOLE:
        codes = [digits[at : at + length] for at in range(0, len(digits), length)]
        if len(digits) % length == 0 and all(map(has_valid_check, codes)):
            return codes
    return []


def _shortened(groups: list[str]) -> list[str]:
    """The codes in a run that lack a digit or two, if the groups show where each begins."""
    shape = tuple(map(len, groups))
    for unit in ((5, 5), (1, 5, 5), (5, 5, 1), (6, 5)):
        if shape == unit * (len(shape) // len(unit)):
            return ["".join(groups[at : at + len(unit)]) for at in range(0, len(shape), len(unit))]
    codes = [group for group in groups if len(group) in (8, 10, 11, 13)]
    return codes if sum(shape) != 11 else []


def _whole_codes(groups: list[str], called: _Called) -> Iterator[str]:
    shapes = list(_AS_PRINTED)
    if called in (_Called.BARCODE, _Called.PERHAPS):
        shapes += [(length,) for length in _WHOLE]
    if called is not _Called.OTHER:
        shapes += _AS_TYPED
    if called is _Called.BARCODE:
        shapes += [(6, 6), (1, 5, 6)]
    at = 0
    while at < len(groups):
        step = 1
        for shape in shapes:
            parts = groups[at : at + len(shape)]
            if tuple(map(len, parts)) == shape:
                step = len(shape)
                if has_valid_check(code := "".join(parts)):
                    yield code
                break
        at += step


def _completed(digits: str) -> Iterator[_Code]:
    """The GTINs that a short code may be. Notices often omit a UPC's small outer digits."""
    if len(digits) == 8 and digits[0] == "0" and has_valid_check(expand_upc_e(digits)):
        yield expand_upc_e(digits).zfill(14), True
    elif len(digits) == 8 and has_valid_check(digits):
        yield digits.zfill(14), False
    elif len(digits) == 10:
        yield from ((_checked(system + digits), False) for system in NUMBER_SYSTEMS)
    elif len(digits) == 11:
        yield _checked(digits), False
        for system in NUMBER_SYSTEMS:
            if has_valid_check(system + digits):
                yield (system + digits).zfill(14), system == "0" and digits[0] != "0"
    elif len(digits) == 13 and digits.startswith("00"):  # as some shops' tills write it
        yield _checked(digits), False


def _checked(body: str) -> str:
    return (body + check_digit(body)).zfill(14)
