"""Abbreviations that a voice would take for a Roman numeral or a word, and units with no number."""

import re

from device.speech.normaliser import units, words
from device.speech.text.language import current_language

# "IV" is "Roman four" to most voices, and "XL" is forty. Their letters are right for any meaning.
_LETTERS = re.compile(
    r"(?<![\w'])(?:(?i:iv|xl|mui|miu)|SC"
    # In German capitals, "IM" is a word.
    r"|IM(?! (?!USE|INJ|X ?L\b|OR\b|OU\b|ODER|I ?V\b|S ?C\b|ONLY|ROUTE|DOS)[A-ZÄÖÜ][^\W\d]))"
    r"(?![\w'])"
)
_NUMBERED = re.compile(
    r"\b(?:typ[eo]?|tipo|class\w?|klasse|stage|phase|schedule|fa[ck]t(?:o|eu)r|part|vol(?:ume|\.)"
    r"|band|tome|henr[iy]) $",
    re.IGNORECASE,
)
_LONGEST_NUMBERED = 10  # characters
# Units with no number. Only symbols that are not a word in any of the languages are listed.
_BARE_UNIT = re.compile(
    r"(?<![\w'.])(?P<unit>mg|mcg|µg|m[lL]|kg|kcal|kJ|[tT]sp|[tT]bsp|IU|°[CF])(?![\w'])"
    r"|(?<=[a-zL])/(?P<measure>m[lL]|kg)\b"
)
# A voice says "yrs" as "erz". These are written out in their own language, as print is quoted.
_SHORT_FORMS = {"yr": "year", "yrs": "years", "wk": "week", "wks": "weeks", "t/m": "tot en met"}
_SHORT_FORM = re.compile(r"\b(?:yrs?|wks?|YRS|WKS|t/m)\b")
_LONE_A_GRAVE = re.compile(r"(?<= )à(?= )")  # The Dutch voice names the accent in "1 à 2".


def in_words(text: str) -> str:
    text = _SHORT_FORM.sub(lambda found: _SHORT_FORMS[found[0].lower()], text)
    if current_language() == "nl":
        text = _LONE_A_GRAVE.sub("a", text)
    return _LETTERS.sub(_letters, _BARE_UNIT.sub(_unit, text))


def _letters(found: re.Match[str]) -> str:
    before = found.string[max(0, found.start() - _LONGEST_NUMBERED) : found.start()]
    if found[0].upper() == "IV" and _NUMBERED.search(before):
        return found[0]
    return " ".join(found[0].upper())


def _unit(found: re.Match[str]) -> str:
    unit = units.unit_named(found["unit"] or found["measure"])
    if not unit:
        return found[0]
    if found["measure"]:
        return f" {words.per(units.alone(unit))}"
    return units.alone(unit)
