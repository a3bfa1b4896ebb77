"""Tell a fraction from a date or a pair of numbers, and word it."""

import math
import re
import unicodedata
from collections.abc import Callable

from device.speech.normaliser import units
from device.speech.text.language import _, ngettext

BAR = "\u2044"  # Unicode's fraction slash. After `marked`, only a sure fraction has one.
_LOOK_BACK = 24  # characters; enough for the longest caption

_GLYPH = re.compile("[¼-¾\u2150-\u215e]")
_SMALL = re.compile(f"[⁰¹²³⁴-⁹]{{1,2}}[/{BAR}][₀-₉0-9]{{1,2}}")
_SLASHED = re.compile(
    rf"(?<![0-9A-Z/{BAR}])(?<![0-9][.,])([1-9][0-9]?)([/{BAR}])([1-9][0-9]?)"
    rf"(?![0-9]|[.,/{BAR}][0-9])|{BAR}"
)
_EVERYDAY = ((1, 2), (1, 4), (3, 4))
_CAPTION = re.compile(
    r"\b(?:exp\w*|bbe?|before|(?:use|sell|best) by|until|dated?|mhd|dlc|ddm|tht|tgt|cad|scad"
    r"|avant le|jusqu.au|entro il|lot\w?|batch|charge|page|seite|p[aá]gina)[.: ]*$",
    re.IGNORECASE,
)
# "2/3 volte" and "3/4 minutes" mean two or three, and three or four. A fraction takes a singular.
_PLURAL = re.compile(
    r" ?(?:mins?|minut(?:es|en|i|os)|times|fois|mal|veces|volte|keer|hours|heures|horas|ore|days"
    r"|jours|tage|d[ií]as|giorni|dagen|months|mois|monate|meses|mesi|maanden|years|ans|jahre"
    r"|años|anni|person(?:nes|en|as|e)|comprim(?:és|idos)|compresse|gélules|cápsulas|capsule"
    r"(?= al)|tabletten|cucchia(?:i|ini)|cuillères|cucharad(?:it)?as|gouttes|gotas|gocce|bustine"
    r"|x)\b",
    re.IGNORECASE,
)
_WORD = re.compile(r"[ -]?[^\W\d]")

_PARTS: dict[int, Callable[[int], str]] = {
    # Translators: A fraction, as in "2 thirds cup".
    3: lambda count: ngettext("one third", "{count} thirds", count),
    # Translators: A fraction, as in "3 quarters teaspoon".
    4: lambda count: ngettext("one quarter", "{count} quarters", count),
    # Translators: A fraction.
    5: lambda count: ngettext("one fifth", "{count} fifths", count),
    # Translators: A fraction.
    6: lambda count: ngettext("one sixth", "{count} sixths", count),
    # Translators: A fraction.
    8: lambda count: ngettext("one eighth", "{count} eighths", count),
    # Translators: A fraction.
    10: lambda count: ngettext("one tenth", "{count} tenths", count),
    # Translators: A fraction.
    16: lambda count: ngettext("one sixteenth", "{count} sixteenths", count),
}


def marked(text: str) -> str:
    """`text` with each sure fraction as digits around `BAR`. Any other slash is a plain one."""
    return _SLASHED.sub(_with_its_slash, _GLYPH.sub(_in_digits, _SMALL.sub(_in_digits, text)))


def in_words(whole: str, top: int, bottom: int) -> str:
    """The fraction in words. `whole` is the whole number before it, or empty."""
    if bottom == 2 and whole == "1":
        # Translators: The number 1½.
        return _("one and a half")
    if bottom == 2 and whole:
        # Translators: A number such as 2½.
        return _("{whole} and a half").format(whole=whole)
    if bottom == 2:
        # Translators: The number ½, as in "one half tablet".
        return _("one half")
    part = _PARTS[bottom](top).format(count=top)
    # Translators: A number such as 2¾. The fraction is like "3 quarters".
    return _("{whole} and {fraction}").format(whole=whole, fraction=part) if whole else part


def _in_digits(found: re.Match[str]) -> str:
    """Spells a glyph such as ½ in digits, with spaces so that 1½ does not become 11/2."""
    before = found.string[found.start() - 1 : found.start()]
    after = found.string[found.end() : found.end() + 1]
    digits = unicodedata.normalize("NFKC", found[0]).replace("/", BAR)
    opening = " " if before.isalnum() or before in ("]", ".", ",", "/") else ""
    return opening + digits + (" " if after.isdecimal() or after == "/" else "")


def _with_its_slash(found: re.Match[str]) -> str:
    if not found[1]:
        return "/"
    top, bottom = int(found[1]), int(found[3])
    is_sure = top < bottom and math.gcd(top, bottom) == 1 and (bottom == 2 or bottom in _PARTS)
    if is_sure and found[2] != BAR:
        is_sure = _reads_as_fraction(found, top, bottom)
    return f"{top}{BAR if is_sure else '/'}{bottom}"


def _reads_as_fraction(found: re.Match[str], top: int, bottom: int) -> bool:
    text, end = found.string, found.end()
    before = text[max(0, found.start() - _LOOK_BACK) : found.start()]
    unit = units.unit_at(text, end + (text[end : end + 1] == " "))
    has_whole = re.search(r"(?<![\w.,])[0-9]{1,2}[ -]$", before)
    if has_whole and (top, bottom) in _EVERYDAY:
        return True
    if (_CAPTION.search(before) and not unit) or (bottom == top + 1 and _PLURAL.match(text, end)):
        return False
    if (top, bottom) in _EVERYDAY:
        return True
    if unit and unit[0] in (*units.STRENGTHS, units.HOUR):
        return False  # "5/8 mg" may be two substances, and "2/3 h" two or three hours.
    if unit and unit[0] in (units.OUNCE, units.POUND) and top > 1 and not has_whole:
        return False  # A case of "2/5 lb" holds two bags of five pounds.
    return bottom in (3, 8) or bool(_WORD.match(text, end))
