"""The strength and the pack of a medicine in the FDA's directory."""

import re
from itertools import pairwise

from device.data.catalog.facts import Medicine
from device.data.languages import ENGLISH
from device.data.text import tidy, words_of
from device.speech.medicine import doses
from device.speech.text.capitals import title_cased_words
from device.speech.text.language import _
from device.speech.text.voices import in_voice_of

_NUMBER = r"[0-9]{1,20}(?:\.[0-9]{1,20})?|\.[0-9]{1,20}"
_UNIT = r"[A-Za-zµμ%\[{][^/;]*"
# "mg/1" is so much in each tablet. "mg/5mL" and "mg/mL" are concentrations.
_RATIO = re.compile(rf"(?P<unit>{_UNIT}?) ?(?:/ ?(?:1|(?P<number>{_NUMBER})? ?(?P<per>{_UNIT})))?")
_LEVEL = re.compile(rf"(?P<number>{_NUMBER}) (?P<what>.+?) in 1 (?P<holder>.+)")
_GROUPED = r"[1-9][0-9]{0,2}(?:,[0-9]{3})+"
_AMOUNT_IN_NAME = re.compile(
    # The end of "5-325 mg", "1/2 mg" or "1 000 mg" is left with its start, for the normaliser.
    r"(?<![\w.,])(?<!\d[-/])(?<!\d [-/] )(?!0\d)"
    rf"({_GROUPED}|{_NUMBER}) ?(mg|mcg|ml|iu|meq|%|(?-i:g))(?![\w'])"
    rf"(?: ?/ ?({_NUMBER})? ?(ml)\b)?",
    re.IGNORECASE,
)
_UNCOUNTABLE_FORMS = frozenset(
    {"aerosol", "cream", "emulsion", "gas", "gel", "gum", "inhalant", "injection", "liquid"}
    | {"lotion", "ointment", "powder", "solution", "suspension"}
)


def in_english(words: str) -> str:
    return in_voice_of(ENGLISH, words)


def name_of(written: str) -> str:
    """The name, with its amounts in words. It is never shortened: any word may mark a strength."""
    parts, done, text = [], 0, tidy(written)
    for found in _AMOUNT_IN_NAME.finditer(text):
        parts += [text[done : found.start()], doses.amount(found[1].replace(",", ""), found[2])]
        parts[-1] += f" {doses.per(found[3] or '', found[4])}" if found[4] else ""
        done = found.end()
    parts.append(text[done:])
    parts[::2] = [in_english(title_cased_words(each.strip())) for each in parts[::2]]
    return " ".join(filter(None, parts))


def substances_of(facts: Medicine) -> list[str]:
    return [each.lower() for each in _items(facts.substances)]


def strengths_of(facts: Medicine, name: str = "") -> list[str]:
    """Each substance with its amount. Empty unless substances, strengths and units pair up."""
    lists = substances_of(facts), _items(facts.strengths), _items(facts.units)
    if len({len(each) for each in lists}) != 1:
        return []
    strengths = []
    for substance, number, unit in zip(*lists, strict=True):
        if not (substance and (amount := _strength(number, unit))):
            return []
        if len(lists[0]) == 1 and words_of(substance) == words_of(name):
            return [amount]
        pause = "," if substance[-1].isdigit() else ""  # "Vitamin B12, 5 milligrams"
        strengths.append(f"{in_english(substance)}{pause} {amount}")
    return strengths


def pack(description: str) -> str:
    """The pack, as in "3 blister packs of 10 tablets". Empty for a kit, or inconsistent levels."""
    levels = [_LEVEL.fullmatch(each.strip()) for each in re.split(" [>/] ", tidy(description))]
    found = list(filter(None, levels))
    fits = all(outer["what"] == inner["holder"] for outer, inner in pairwise(found))
    if "*" in description or not fits or len(found) != len(levels) or found[-1]["what"] == "KIT":
        return ""
    words = _contents(found[-1])
    for level in reversed(found[:-1]):
        if level["number"] != "1":
            # Translators: A medicine's pack, as in "3 blister packs of 10 tablets".
            words = _("{holders} of {contents}").format(holders=_contents(level), contents=words)
    return words


def whole_pack(description: str) -> str:
    text = re.sub(r" ?[>*] ?| / ", "; ", tidy(description))
    return name_of(re.sub(r"(?<![\w.])\.(?=\d)", "0.", text).lower())


def _items(text: str) -> list[str]:
    """Splits a list at semicolons. Empty items are kept, so that parallel lists stay aligned."""
    return [tidy(each) for each in text.split(";")] if text.strip() else []


def _strength(number: str, unit: str) -> str:
    if re.fullmatch(_GROUPED, number):
        number = number.replace(",", "")
    ratio = _RATIO.fullmatch(unit)
    if not (ratio and re.fullmatch(_NUMBER, number) and float(number)):
        return ""
    words = doses.amount(number, ratio["unit"])
    if ratio["per"] and "p_" not in ratio["unit"]:  # A homeopathic dilution is not per anything.
        return f"{words} {doses.per(ratio['number'] or '', ratio['per'])}"
    return words


def _contents(level: re.Match[str]) -> str:
    number, what = level["number"], level["what"]
    if not what.isupper() or doses.is_unit(what) or "[" in what:
        return doses.amount(number, what)
    thing = what.partition(",")[0].lower()
    count = doses.amount(number, "")
    if thing in _UNCOUNTABLE_FORMS:
        return _("{number} count").format(number=count)
    return f"{count} {in_english(thing if number == '1' else _plural(thing))}"


def _plural(thing: str) -> str:
    if thing.endswith(("ch", "sh", "x", "ss")):
        return f"{thing}es"
    return re.sub("(?<=[^aeiou])y$", "ie", thing).removesuffix("s") + "s"
