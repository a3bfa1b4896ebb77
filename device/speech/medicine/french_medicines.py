"""The name and the pack of a French medicine.

The strength is part of the name, and nothing says which substance each amount belongs to. So all
of it is said, in its own order: the words in the French voice, and the amounts in the user's.
"""

import re

from device.data.catalog.facts import Medicine
from device.data.text import folded, tidy, without_markup
from device.speech.medicine import doses
from device.speech.normaliser import words as signs
from device.speech.text.capitals import title_cased_words
from device.speech.text.voices import in_voice_of

_NUMBER = r"(?<![\w.,])(?:\d+(?:[.,]\d+)?|[.,]\d+)(?![.,]?\d)"
_UNIT = (
    r"(?:%|(?i:pour cent|(?:micro|milli)?(?:gramme|litre)s?|heures?|doses?|unit[eé]s?|"
    r"mg|mcg|kg|ml|meq|mmol|[mg]bq|m\.?u\.?i\b\.?|u\.?i\b\.?)|[µμ][glL]|[mM]U|U(?!\.\w)|[glLh])"
    r"(?:(?<=\.)|(?<=%)|(?![\w'\u2019]))"
)
_PER_WORD = r"(?i:par|pour(?! cent))"
_PIECE = re.compile(
    # After a slash, "5 ml" is what the strength is per. "300 mg" may be a second substance's.
    rf"(?:/ ?(?=(?:{_NUMBER} ?(?i:ml|h|heures?|doses?)\b(?! ?/| {_PER_WORD}\b))|{_UNIT})"
    rf"|(?<= ){_PER_WORD} )(?:(?P<per_number>{_NUMBER}) ?)?(?P<per_unit>{_UNIT})"
    rf"|(?P<number>{_NUMBER}) ?(?P<unit>{_UNIT})"
    r"|(?P<stroke>/(?= ?[.,]?\d))|(?P<plus>\+)|(?P<times>(?<=\d) ?[x\u00d7] ?(?=\d))"
    rf"|\^(?P<power>\d+)(?: ?(?P<power_unit>{_UNIT}))?|(?<![^ /(])(?P<count>\d+)(?=,? |[/^)]|,?$)"
)
_GROUPED = re.compile(r"(?<![\w.,-])[1-9]\d{0,3}(?: \d{3})+(?!\d)")
_DOTTED = re.compile(r"(?<![\w.,])[1-9]\d{0,2}(?:\.\d{3})+(?= ?U)")
_SUPERSCRIPT = re.compile("<sup>(\\d+)</sup>|(?<=10)([\u2070\xb9\xb2\xb3\u2074-\u2079]+)")
_PLURAL = re.compile(r"(?!1 )\d+ +[^\W\d]+\(s\)")
_RANGE = re.compile(rf"(?<=\d) ?- ?(?={_NUMBER} ?{_UNIT})")
_WITHDRAWN = re.compile(r"\( ?abrog[^)]*\)")
_SIMPLE_PACK = re.compile(
    r"(?:(?P<count>\d+) )?(?P<holder>[^\W\d][\w()-]*)(?P<between>\D*?)"
    r"(?: de (?P<number>\d+(?:,\d+)?) ?(?P<what>[^\W\d][\w().]*)(?P<after>\D*))?"
)
# In "a bottle with a syringe of 5 ml", the amount is the syringe's.
_ACCESSORY = re.compile(r"seringue|cuill|gobelet|godet|pipette|mesur|doseu| [-+] | et ")


def name_and_form(name: str, facts: Medicine) -> str:
    form = tidy(facts.form)
    is_in_name = any(word[:5] in folded(name) for word in re.findall(r"\w{3,}", folded(form)))
    # A list of forms says which ones exist, and not which one this pack holds.
    if form and not is_in_name and " et " not in form:
        name = f"{name}, {_inflected(form, 1)}"
    return spoken(name)


def pack(description: str) -> str:
    """The pack without its materials. A complex one is said whole, as part could mislead."""
    text = _cleaned(_WITHDRAWN.sub("", tidy(description)))
    found = _SIMPLE_PACK.fullmatch(text)
    if not found or _ACCESSORY.search(found["between"]):
        return whole_pack(description)
    count = int((found["count"] or "1")[:9])
    holder = _inflected(found["holder"], count)
    holders = f"{count} {holder}" if count > 1 else holder
    if not found["number"]:
        return spoken(holders)
    contents = f"{found['number']} {_inflected(found['what'], 1 if found['number'] == '1' else 2)}"
    if not doses.is_unit(found["what"]) and found["number"] == "1" and count > 1:
        return spoken(f"{count} {_inflected(found['what'], count)}")
    if count == 1 and holder.startswith("plaquette"):
        return spoken(contents)
    return spoken(f"{holders} de {contents}")


def whole_pack(description: str) -> str:
    text = re.sub(r" - (?=\d+ \D|\D)", " + ", _WITHDRAWN.sub("", tidy(description)))
    parts = re.split(r"(?=\b\d+ )", text)  # A number sets the plural of the words after it.
    return spoken("".join(_inflected(part, 2 if _PLURAL.match(part) else 1) for part in parts))


def spoken(written: str) -> str:
    text, parts, done = _cleaned(written), [], 0
    for found in _PIECE.finditer(text):
        if words := _in_words(found):
            parts += [_in_french(text[done : found.start()]), words]
            done = found.end()
    parts.append(_in_french(text[done:]))
    return re.sub(r" (?=[,.;:](?: |$))", "", " ".join(filter(None, parts))).strip(" ,")


def _in_words(found: re.Match[str]) -> str:
    """A match of `_PIECE` in words. Empty if it is better left as written."""
    number = found["per_number"] or found["number"] or ""
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", number):  # The dot may part decimals or thousands.
        return ""
    number = number.replace(",", ".")
    if found["per_unit"]:
        return doses.per(number, found["per_unit"])
    if found["unit"]:
        return doses.amount(number, found["unit"])
    if found["power"]:
        power = signs.to_the_power_of(found["power"])
        unit = (
            doses.amount("2", found["power_unit"]).removeprefix("2") if found["power_unit"] else ""
        )
        return power + unit
    if found["stroke"]:
        return signs.name_of("/")
    if found["plus"]:
        return signs.meaning_of("+")
    if found["times"]:
        return signs.times()
    return found["count"]


def _in_french(text: str) -> str:
    """Tags text for the French voice. Marks at its ends become commas, or they would be named."""
    words = title_cased_words(
        re.sub("[()]", ",", text).strip(",.;: ").replace(" ,", ", ").replace(",,", ",")
    )
    opens_with_pause, ends_with_pause = (
        re.match(r" ?[,.;:()]", text),
        re.search(r"[,.;:(] ?$", text),
    )
    pause = "," if opens_with_pause else ""
    if not re.search(r"[\w%<>≤≥±~=]", words):
        return "," if pause or words else ""
    return f"{pause} {in_voice_of('fr', words)}{',' if ends_with_pause else ''}".strip()


def _cleaned(written: str) -> str:
    text = tidy(without_markup(_SUPERSCRIPT.sub(_as_power, written)))
    text = _DOTTED.sub(lambda found: found[0].replace(".", ""), text)
    return _GROUPED.sub(_ungrouped, _RANGE.sub(" à ", text))


def _as_power(found: re.Match[str]) -> str:
    return "^" + (found[1] or folded(found[2]))


def _ungrouped(found: re.Match[str]) -> str:
    """Removes the spaces between thousands, but not after a brand's number: "Profil 30 100 UI"."""
    first, second, *others = found[0].split()
    if others:  # No strength in the millions has four figures.
        is_brand = len(found[0].replace(" ", "").rstrip("0")) > 3
    else:
        is_omega = folded(found.string[max(0, found.start() - 6) : found.start()]) == "omega "
        is_brand = is_omega or (len(first) > 1 and second == "100")
    between = ", " if is_brand and not second.startswith("0") else ""
    return first + between + "".join([second, *others])


def _inflected(text: str, count: int) -> str:
    """Resolves optional endings, as in "comprimé(s)" and "enrobé(e)", for `count`."""
    return re.sub(r"(?<=\w)\((?:e|se|x)\)", "", text).replace("(s)", "s" if count > 1 else "")
