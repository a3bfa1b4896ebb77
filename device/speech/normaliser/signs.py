"""Word what stands between and before numbers: dashes, slashes and signs."""

import re
from decimal import Decimal
from typing import NamedTuple

from device.speech.normaliser import units, words
from device.speech.normaliser.amounts import Amount, closes_a_quotation
from device.speech.normaliser.durations import DOUBLE_PRIME, PRIME

# A range of strengths is narrow. "5-325 mg" is two substances.
MAX_STRENGTH_RATIO = 10
# No food is kept below minus this many degrees, so the dash in "Oven - 180°C" is no minus.
MAX_FROST = 90
_CONTEXT = 24  # characters on either side; enough for the longest word that is looked for

_DASH = "[-\u2013\u2014\u2212]"
_JOINING_DASH = re.compile(rf" ?(?:{_DASH}|~|\.\.\.|…) ?(?P<sign>{_DASH}|\+)?")
_LAST_DASH = re.compile(rf"(?P<dash>{_DASH})(?P<space> ?)$")
_NO_RANGE_AFTER = re.compile(
    r"(?:\b(?:lot\w?|batch|charge|ch\.-b|tel|phone|fax|ref|art|no|nr|exp|mhd|code)|#)[.: ]*$",
    re.IGNORECASE,
)
# In "Day 1 - 2 tablets" and "under 6 - 10 ml", the first number is a label.
_LABEL = re.compile(
    r"(?:\b(?:day|week|step|age[ds]?|under|over|tag|woche|schritt|unter|über|ab|jour|semaine"
    r"|étape|d[ií]a|semana|paso|giorno|settimana|fase|dag|stap|onder|vanaf)|[<>≤≥]) ?$",
    re.IGNORECASE,
)
# American recipes write "2-15 oz cans" for two cans.
_CANS = re.compile(
    r"[ -]?(?:oz|ounces?|lbs?|pounds?)?\.? ?(?:cans?|jars?|pack|pkg|box|bag|bottle|carton|tins?)",
    re.IGNORECASE,
)
_FREEPHONE = re.compile(rf"1{_DASH}8(?:00|33|44|55|66|77|88)(?![0-9])")  # as in "1-800-FLOWERS"
# With no pause, "thirty 5 mg tablets" is thirty-five milligrams.
_TENS = re.compile(r"\b(?:(?:twen|thir|for|fif|six|seven|eigh|nine)ty|hundred)(?= $)", re.I)
_DEGREES = re.compile(r" ?(?:degr[eé]|grad|[CF]\b)", re.IGNORECASE)
_PREPOSITION = re.compile(
    r"(?:\b(?:at|to|below|above|and|bei|bis|unter|und|à|de|et|a|y|e|da|tra|bij|tot|onder|en|op)"
    r"|[(<>≤≥]) ?$",
    re.IGNORECASE,
)
_AGE = re.compile(
    r" ?(?:weeks?|months?|years?|yrs?|monate?n?|jahre?n?|mois|ans?|mes(?:es|i|e)?|años?|ann[io]"
    r"|maand(?:en)?|jaar)\b",
    re.IGNORECASE,
)
_AGE_AND_DASH = re.compile(f"({_AGE.pattern}) ?{_DASH} ?", re.IGNORECASE)  # "6 months-2 years"
_SINGLE = re.compile(r"\w(?: \w)*$")
_CLOCK = re.compile(r"(?:[01][0-9]|2[0-3]):[0-5][0-9]|[0-9]:[0-5][0-9] ?(?i:[ap]\.?m\b|uhr|uur)")
_LARGER_UNITS = {
    units.MICROGRAM: units.MILLIGRAM,
    units.MILLIGRAM: units.GRAM,
    units.GRAM: units.KILOGRAM,
    units.MILLILITRE: units.LITRE,
    units.SECOND: units.MINUTE,
    units.MINUTE: units.HOUR,
}
_PERIOD = (
    r"(?:day|week|hour|dose|serving|portion|tag|woche|jour|semaine|prise|d[ií]a|semana|giorno|die"
    r"|settimana|dag)\b"
)
_SIGN = re.compile(
    r"\+ ?/ ?[-\u2013\u2212]|\+-|[<>]/?=|=<|[≤≥±≈\u00d7]|<(?![^\W\d]|[/!<])|(?<![^ (])>(?!>)"
    r"|(?:(?<![-=>])>|[~=+]|(?<![^ ])x)(?= ?[-\u2013\u2212+]? ?$)|(?<= )=(?= )"
)
_PRIME_MARK = re.compile(rf"(?:(?P<double>{DOUBLE_PRIME})|{PRIME})(?![^\W\d]|{PRIME})")
_OPEN_SINGLE_QUOTE = re.compile(rf"(?<!\w)['\u2018](?:(?!{PRIME}).)*$")
_SAME_SIGNS = {"<=": "≤", "</=": "≤", "=<": "≤", ">=": "≥", ">/=": "≥", "≈": "~", "x": "\u00d7"}


class TextBetween(NamedTuple):
    """The stretch of `text` between two amounts. At either end of the text, one is None."""

    text: str
    left: Amount | None
    right: Amount | None

    @property
    def start(self) -> int:
        return self.left.end if self.left else 0

    @property
    def end(self) -> int:
        return self.right.start if self.right else len(self.text)

    @property
    def written(self) -> str:
        return self.text[self.start : self.end]


def is_range(gap: TextBetween) -> bool:
    """Whether a dash parts the two ends of a range, going by those two amounts."""
    left, right, dash = gap.left, gap.right, _JOINING_DASH.fullmatch(gap.written)
    if not (left and right and dash) or left.is_spelled or right.is_spelled:
        return False
    before, after = _before(gap.text, left.start), gap.text[right.end : right.end + _CONTEXT]
    is_spaced = gap.written.startswith(" ")
    if _NO_RANGE_AFTER.search(before) or (is_spaced and _LABEL.search(before)):
        return False
    if _FREEPHONE.match(gap.text, left.start) and not right.unit:
        return False
    is_temperature = _is_temperature(gap.text, right)
    has_one_unit = left.unit in (None, right.unit) or (is_temperature and left.unit is units.DEGREE)
    if dash["sign"]:
        return is_temperature and has_one_unit
    may_be_minus = re.fullmatch(f" {_DASH}", gap.written) or re.search(f"{_DASH}$", before)
    if is_temperature and may_be_minus:
        return False
    is_in_code = re.search(r"[A-Z]$|[0-9][:/]$", before) or re.match(r"[:/][0-9]", after)
    if _CANS.match(after) or (is_in_code and not right.unit):
        return False
    if left.unit and not has_one_unit:
        return right.unit is not None and _LARGER_UNITS.get(left.unit) == right.unit
    return words.UNCLEAR in (left.number, right.number) or _rises(gap.text, left, right)


def is_dash(gap: TextBetween) -> bool:
    """Whether nothing but a dash parts two amounts."""
    return bool(gap.left and gap.right and _JOINING_DASH.fullmatch(gap.written))


def as_range(gap: TextBetween) -> str:
    dash = _JOINING_DASH.fullmatch(gap.written)
    if not (dash and dash["sign"]):
        return f" {words.to()} "
    return f" {words.to()} {words.meaning_of('+') if dash['sign'] == '+' else words.minus()} "


def in_words(gap: TextBetween) -> str:
    """The gap with its signs in words. A range's gap goes to `as_range` instead."""
    if gap.left and gap.right and (joint := _joint(gap, gap.left, gap.right)):
        return joint
    written, last = _with_prime_named(gap), ""
    age = _AGE_AND_DASH.fullmatch(written)
    if age and gap.left and gap.right and _AGE.match(gap.text, gap.right.end):
        return f"{age[1]} {words.to()} "
    dash = _LAST_DASH.search(written)
    if gap.right and dash and not written.endswith(("+-", "+/-")):
        last = _dash_before_number(gap, gap.right, dash)
        written = written[: dash.start()] if last else written
    if gap.right and not last:
        written = _TENS.sub(r"\g<0>,", written)
    written = _SIGN.sub(lambda sign: _sign(sign, gap.right is not None), written)
    return _slashes(written, gap) + last


def _with_prime_named(gap: TextBetween) -> str:
    """Names the mark in 5' or 30", which may be a time or a length, and which no voice says."""
    mark = _PRIME_MARK.match(gap.text, gap.start)
    if not (mark and gap.left) or gap.left.unit:
        return gap.written
    if mark["double"]:
        is_quote = closes_a_quotation(gap.text, gap.start)
    else:
        is_quote = bool(_OPEN_SINGLE_QUOTE.search(_before(gap.text, gap.start)))
    if is_quote:
        return gap.written
    name, rest = words.name_of('"' if mark["double"] else "'"), gap.written[len(mark[0]) :]
    if gap.right and re.fullmatch(f"{_DASH}| {_DASH} ", rest):
        rest = f" {words.name_of('-')} "
    return f" {name}{rest or ' '}"


def _joint(gap: TextBetween, left: Amount, right: Amount) -> str:
    """The words for one mark that has an amount on each side. Empty for any other gap."""
    mark = gap.written.strip()
    if not mark:
        # With no pause, "20 5" is twenty-five. Single characters are never heard as one number.
        are_single = (left.is_spelled or len(left.number) == 1) and _SINGLE.match(right.number)
        is_apart = left.unit or right.number[0].isalpha() or (are_single and not right.unit)
        return " " if is_apart else ", "
    if mark in (".", ",") and left.number == "0" and right.unit and not left.unit:
        return f" {words.name_of(mark)} "  # "0. 5 ml" has most likely been split.
    if mark == "/":
        return f" {words.per('').strip() if _is_per(left, right) else words.name_of('/')} "
    if mark in ("x", "X", "*", "\u00d7"):
        return f" {words.times()} "
    if gap.written == ":" and not left.unit:
        return ":" if _CLOCK.match(gap.text, left.start) else f" {words.name_of(':')} "
    if up_to := re.fullmatch(f"{_DASH} ?([<≤])", mark):  # "6-<12 years"
        return f" {words.name_of('-')} {words.meaning_of(up_to[1])} "
    if re.fullmatch(rf"\.(?:{_DASH}| {_DASH} )", gap.written) and not left.unit:  # "1.-3. Tag"
        return f" {words.name_of('-')} "
    if not re.fullmatch(_DASH, mark):
        return ""
    if left.unit and left.unit != right.unit and gap.written.startswith(" "):
        return ""  # It parts two statements, as in "0°F -18°C".
    return f" {words.name_of('-')} "


def _is_per(left: Amount, right: Amount) -> bool:
    """Whether a slash means "per", as in "5 mg/5 ml" but not "5 mg/10 mg" or "8 oz/227 g"."""
    is_hundred = right.number == "100" and right.unit in (units.GRAM, units.MILLILITRE)
    if left.unit in units.STRENGTHS:
        measures = (units.MILLILITRE, units.LITRE, units.KILOGRAM, units.HOUR)
        return is_hundred or right.unit in measures
    is_content = left.unit is not None and (left.unit is units.GRAM or "energy" in left.unit.key)
    return is_hundred and is_content and left.number != "100"


def _dash_before_number(gap: TextBetween, right: Amount, dash: re.Match[str]) -> str:
    """A minus, or the dash's name if it may be one. Empty if it is a hyphen or a pause."""
    before = _before(gap.text, gap.end - len(dash[0]))
    minus, is_apart = f" {words.minus()} ", bool(dash["space"])
    if dash["dash"] == "\u2212":
        return minus
    if not _is_temperature(gap.text, right):
        is_code = right.is_spelled or re.match("0[0-9]", right.number)
        stands_free = not is_code and (not before or before[-1] in " ([<>≤≥=~")
        return minus if stands_free and not is_apart and dash["dash"] != "\u2014" else ""
    if not (is_apart or before[-1:].isalpha()):
        return minus
    if (right.read().value or 0) > MAX_FROST:
        return ""
    return minus if _PREPOSITION.search(before) else f" {words.name_of('-')} "


def _sign(found: re.Match[str], number_follows: bool) -> str:
    sign = _SAME_SIGNS.get(found[0], found[0])
    is_tight = found.start() > 0 and found.string[found.start() - 1] != " "
    if not number_follows and found.end() == len(found.string):
        if found[0] in "x~=+" or (sign == ">" and is_tight):
            return found[0]
    elif sign == "+" and is_tight:
        return found[0]  # Every voice says it.
    return f" {words.meaning_of('±' if len(sign) > 1 else sign)} "


def _slashes(written: str, gap: TextBetween) -> str:
    """Puts slashes in words, as the French and German voices skip them."""
    per, slash = f" {words.per('').strip()} ", f" {words.name_of('/')} "
    written = re.sub(rf"(?<!\d)/(?={_PERIOD})", per, written, flags=re.IGNORECASE)
    if gap.left:
        is_per = gap.left.unit in units.STRENGTHS
        written = re.sub(r"^ ?/ ?(?=[^\W\d])", per if is_per else slash, written)
    return re.sub(r"/ ?$", slash, written) if gap.right else written


def _rises(text: str, left: Amount, right: Amount) -> bool:
    low, high = _rough_value(left), _rough_value(right)
    if low is None or high is None or low >= high:
        return False
    in_words = units.unit_at(text, right.end + 1, is_size=True)
    unit = right.unit or (in_words and in_words[0])
    if unit in units.STRENGTHS:
        return low == 0 or high <= MAX_STRENGTH_RATIO * low
    if unit or high < 1000 or (low % 50 == 0 and high % 50 == 0):
        return True
    return low > 1900 and high < 2100  # Years. Any others may be a telephone number or a date.


def _rough_value(amount: Amount) -> Decimal | None:
    """The value, for comparing only. An ambiguous "1,000" counts as a thousand."""
    value = amount.read().value
    is_digits = value is None and re.fullmatch(r"[1-9][0-9]{0,2}[., ][0-9]{3}", amount.number)
    return Decimal(re.sub("[., ]", "", amount.number)) if is_digits else value


def _is_temperature(text: str, amount: Amount) -> bool:
    return amount.unit in units.TEMPERATURES or bool(_DEGREES.match(text, amount.end))


def _before(text: str, place: int) -> str:
    return text[max(0, place - _CONTEXT) : place]
