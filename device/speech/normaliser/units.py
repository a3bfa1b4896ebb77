"""The units of packs, recipes and medicines: how each is written, and how it is said."""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from babel import Locale, units

from device.data.languages import ENGLISH
from device.speech.text.formats import current_locale
from device.speech.text.language import _, current_language, ngettext


class Unit(NamedTuple):
    """A unit's written forms. Each is a regex that ignores case, except inside `(?-i:...)`."""

    key: str  # Babel's name for it, or one of _OWN_WORDS
    symbols: str  # respelled wherever they follow a number
    words: str = ""  # already fit to say in a text, so respelled only in a size or a strength
    codes: str = ""  # such as UN/CEFACT's, which USDA uses. In a text they could be anything.
    languages: tuple[str, ...] = ()  # If given, the symbols mean this unit only in these languages.


_DEGREE = "[°º]"
_INTERNATIONAL = r"(?:i\.? ?u|u\.?i|(?-i:I\.? ?E))"

MICROGRAM = Unit("mass-microgram", "mcg|[µμu]g", "microgram(?:me)?s?", "mc")
# "Mg" before a number is magnesium, on a bottle of water.
MILLIGRAM = Unit("mass-milligram", r"(?!(?-i:Mg)[:+ ]{1,2}\d)mg", "milligram(?:me)?s?", "mgm")
GRAM = Unit("mass-gram", "g|gr|grs|gm|gms|grm", "grams?|gramm(?:es?|i)?|gramos?")
KILOGRAM = Unit("mass-kilogram", "kgs?|kgm", "kilos?|kilogram(?:m?e?s?)")
MILLILITRE = Unit("volume-milliliter", "mls?|mlt", "millilit(?:er|re)s?", "cmq")
DECILITRE = Unit("volume-deciliter", "dl", codes="dlt")
LITRE = Unit("volume-liter", "l|lt|ltr", "lit(?:er|re|ro)s?|litri")
OUNCE = Unit("mass-ounce", "ozs?|onz", "ounces?", "0z")  # with a zero, as it is often mistyped
FLUID_OUNCE = Unit(
    "volume-fluid-ounce", r"fl\.? ?oz|fl\.? ?ounces?|oza", "fluid (?:ounces?|oz)", "ozi"
)
POUND = Unit("mass-pound", "lbs?|lbr", "pounds?")
SECOND = Unit("duration-second", "secs?|sek")
# In "cocoa 30 min 5", and in Dutch, "min" before a number is no minute.
MINUTE = Unit("duration-minute", r"mins?(?!\.? ?\d)|mn(?!:? ?\d)")
HOUR = Unit("duration-hour", "(?-i:h|Std)|hrs?", "heures?")
DAY = Unit("duration-day", "", codes="(?-i:d)")
DOSE = Unit("dose", "", "doses?")
# In French and Italian, 30" is half a minute.
INCH = Unit("length-inch", r"""(?<=[\d\]])(?:["”″]|'')""", codes="inh", languages=(ENGLISH,))
SQUARE_METRE = Unit("area-square-meter", "m²", codes="mtk")
SQUARE_CENTIMETRE = Unit("area-square-centimeter", "cm[²2]")
TIMES = Unit("times", r"[x\u00d7](?! ?[.,]?[\d\[])(?-i:(?<!X)|(?= DAILY| A DAY| PER ))")
# After a small number, "º" makes a Spanish or Italian ordinal.
DEGREE = Unit("degree", r"°|(?:(?<=[2-9]\d)|(?<=\d{3})|(?<=\]))º")
TEMPERATURES = (
    Unit("temperature-celsius", rf"{_DEGREE} ?(?:celsius|(?-i:C))|{_DEGREE}c|(?-i:oC)"),
    Unit("temperature-fahrenheit", rf"{_DEGREE} ?(?:fahrenheit|(?-i:F))|{_DEGREE}f|(?-i:oF)"),
    DEGREE,
)
# What a medicine's strength is given in. The case of an "m" parts a thousandth from a million.
STRENGTHS = (
    MILLIGRAM,
    MICROGRAM,
    Unit("nanogram", "(?-i:ng)", codes="ng"),
    Unit("milli-international-unit", rf"(?-i:m\.?(?=.{{0,2}}[UE])){_INTERNATIONAL}"),
    Unit("million-international-units", rf"(?-i:M(?:io)?\.? ?(?=.{{0,2}}[UE])){_INTERNATIONAL}"),
    Unit("international-unit", _INTERNATIONAL),
    Unit("milliunit", "(?-i:mU)"),
    Unit("million-units", "(?-i:MU)"),
    Unit("usp-unit", "", codes="usp'u"),
    Unit("unit", r"(?-i:U)(?!\.\w)", "unit[eé]s?", "u"),
    Unit("milliequivalent", "meq"),
    Unit("millimole", "mmol"),
    Unit("micromole", "[µμu]mol"),
)
UNITS = (
    *TEMPERATURES,
    *STRENGTHS,
    *(FLUID_OUNCE, OUNCE, POUND, KILOGRAM, GRAM, MILLILITRE, DECILITRE, LITRE),
    *(SECOND, MINUTE, HOUR, DAY, DOSE, SQUARE_METRE, SQUARE_CENTIMETRE, TIMES),
    Unit("microlitre", "[µμ]l", "microlitres?", "ul"),
    Unit("volume-centiliter", "cl", "centilit(?:er|re)s?", "clt"),
    Unit("volume-gallon", "gal|gll", "gallons?", "gli|gld"),
    Unit("volume-quart", "qts?", "quarts?", "qt[ldi]"),
    Unit("volume-pint", "pt", "pints?", "pt[ldi]"),
    Unit("volume-cup", "", codes="g21"),
    Unit("volume-tablespoon", r"tbsps?|tbs|tblsp|c\.? ?à\.? ?s|cdas?", codes="g24"),
    Unit("volume-teaspoon", r"tsps?|c\.? ?à\.? ?c|cdtas?|cditas?", codes="g25"),
    Unit("volume-tablespoon", "el(?! (?:primer|segundo|d[ií]a))", languages=("de", "nl")),
    Unit("volume-teaspoon", "tl", languages=("de", "nl")),
    Unit("volume-bushel", "", codes="bu[ai]"),
    INCH,
    Unit("length-foot", "", codes="fot"),
    Unit("length-meter", "", codes="mtr"),
    Unit("length-centimeter", "cm", codes="cmt"),
    Unit("length-millimeter", "(?-i:mm)", codes="mmt|mm"),
    Unit("area-square-foot", "", codes="ftk"),
    Unit("energy-kilocalorie", "kcals?"),
    Unit("energy-kilojoule", "kj"),
    Unit("power-watt", "(?-i:W)(?!/[^\\d])"),
    Unit("concentr-mole", "", codes="mol"),
    Unit("concentr-permille", "‰"),
    Unit("percent", "%", "pour cent"),
    Unit("millicurie", "(?-i:mCi)", codes="mci"),
    Unit("microcurie", "[µμu]ci"),
    Unit("megabecquerel", "(?-i:MB[qQ])", codes="mbq"),
    Unit("gigabecquerel", "gbq"),
    Unit("piece", "pcs?", "pieces?", "h87|c62|pce|nar|x?pp"),
    Unit("count", "ct", "count", "1n", languages=(ENGLISH,)),  # Elsewhere it is a coin.
    Unit("pack", "pk", "pack", "xpk|nmp"),
    Unit("each", "ea", "each"),
    Unit("dozen", "", "dozen", "dzn|doz|dz"),
    Unit("pair", "", "pairs?", "pr|npr"),
)
# A letter that opens "L-carnitine" or "G&T" is no unit. A unit may run on, as in "5mgx20".
_END_OF_UNIT = (
    r"(?:(?<=[%‰°])|(?![^\W\d]|['\u2019&])(?!(?<![^\W\d]{2})-[^\W\d])(?!\d)|(?=[x\u00d7] ?\d))"
)
# British English would say "US gallons", which no pack does.
_AMERICAN = re.compile("fluid-ounce|gallon|quart|pint|cup|spoon|bushel")

_OWN_WORDS: dict[str, Callable[[int], str]] = {
    # Translators: the size of a pack, as in "12 pieces".
    "piece": lambda count: ngettext("{number} piece", "{number} pieces", count),
    # Translators: how many items a pack holds, as in "28 count".
    "count": lambda count: _("{number} count"),
    # Translators: a multipack of so many items, as in "6 pack".
    "pack": lambda count: _("{number} pack"),
    # Translators: how many items a pack holds, as in "4 each". It is not a price.
    "each": lambda count: _("{number} each"),
    # Translators: the size of a pack, as in "2 dozen".
    "dozen": lambda count: _("{number} dozen"),
    # Translators: the size of a pack, as in "3 pairs".
    "pair": lambda count: ngettext("{number} pair", "{number} pairs", count),
    # Translators: How often, written "3x", as in "3 times daily".
    "times": lambda count: ngettext("{number} time", "{number} times", count),
    # Translators: A temperature with no scale, written "180°".
    "degree": lambda count: ngettext("{number} degree", "{number} degrees", count),
    # Translators: The sign "%".
    "percent": lambda count: _("{number} percent"),
    "international-unit": lambda count: (
        # Translators: A medicine's strength, written IU.
        ngettext("{number} international unit", "{number} international units", count)
    ),
    # Translators: A medicine's strength, written mIU: thousandths of an international unit.
    "milli-international-unit": lambda count: ngettext(
        "{number} milli international unit", "{number} milli international units", count
    ),
    # Translators: A medicine's strength, written MIU.
    "million-international-units": lambda count: ngettext(
        "{number} million international units", "{number} million international units", count
    ),
    # Translators: A medicine's strength, as for insulin.
    "unit": lambda count: ngettext("{number} unit", "{number} units", count),
    # Translators: A medicine's strength, written mU: thousandths of a unit.
    "milliunit": lambda count: ngettext("{number} milli unit", "{number} milli units", count),
    "million-units": lambda count: (
        # Translators: A medicine's strength, written MU.
        ngettext("{number} million units", "{number} million units", count)
    ),
    # Translators: A medicine's strength, in units of the United States Pharmacopeia.
    "usp-unit": lambda count: ngettext("{number} USP unit", "{number} USP units", count),
    # Translators: A medicine's volume.
    "microlitre": lambda count: ngettext("{number} microlitre", "{number} microlitres", count),
    # Translators: A medicine's strength.
    "nanogram": lambda count: ngettext("{number} nanogram", "{number} nanograms", count),
    "milliequivalent": lambda count: (
        # Translators: A medicine's strength, written mEq.
        ngettext("{number} milliequivalent", "{number} milliequivalents", count)
    ),
    # Translators: A medicine's strength.
    "millimole": lambda count: ngettext("{number} millimole", "{number} millimoles", count),
    # Translators: A medicine's strength.
    "micromole": lambda count: ngettext("{number} micromole", "{number} micromoles", count),
    # Translators: A radioactive medicine's strength.
    "millicurie": lambda count: ngettext("{number} millicurie", "{number} millicuries", count),
    # Translators: A radioactive medicine's strength.
    "microcurie": lambda count: ngettext("{number} microcurie", "{number} microcuries", count),
    "megabecquerel": lambda count: (
        # Translators: A radioactive medicine's strength.
        ngettext("{number} megabecquerel", "{number} megabecquerels", count)
    ),
    "gigabecquerel": lambda count: (
        # Translators: A radioactive medicine's strength.
        ngettext("{number} gigabecquerel", "{number} gigabecquerels", count)
    ),
    # Translators: As in "100 micrograms per dose", or an inhaler of "200 doses".
    "dose": lambda count: ngettext("{number} dose", "{number} doses", count),
}


def unit_at(text: str, place: int, is_size: bool = False) -> tuple[Unit, int] | None:
    """The unit that is written at `place`, and where it ends. A size may hold words and codes."""
    found = _pattern("" if is_size else current_language()).match(text, place)
    return (UNITS[(found.lastindex or 0) - 1], found.end()) if found else None


def unit_named(written: str) -> Unit | None:
    """The unit that a record's unit field names, or None if the field holds anything else."""
    text = " " + " ".join(written.replace(".", "").strip("[]{}").replace("[", "").split())
    found = unit_at(text, 1, is_size=True)
    return found[0] if found and found[1] == len(text) else None


def with_unit(number: str, unit: Unit, value: Decimal | None) -> str:
    """`number`, which is ready to be said, with the unit's words. With no `value` it is plural."""
    is_one = value is not None and current_locale().plural_form(value) == "one"
    count = 1 if is_one else 2
    if unit.key in _OWN_WORDS:
        return _OWN_WORDS[unit.key](count).format(number=number)
    return _babels_words(unit.key, count, current_language()).replace(str(count), number, 1)


def alone(unit: Unit) -> str:
    """The unit's name, as it follows "per"."""
    return with_unit("", unit, Decimal(1)).strip()


@cache
def _babels_words(key: str, count: int, language: str) -> str:
    """Babel's wording for a `count` of 1 or 2. It would round the real number."""
    locale = Locale("en") if language == ENGLISH and _AMERICAN.search(key) else current_locale()
    return " ".join(units.format_unit(count, key, "long", locale=locale).split())


@cache
def _pattern(language: str) -> re.Pattern[str]:
    """A regex with a group for each of `UNITS`. With no language, it has every form of a size."""

    def forms(unit: Unit) -> str:
        if language:
            return unit.symbols if language in (unit.languages or (language,)) else ""
        codes = unit.codes and f"(?<= )(?:{unit.codes})"
        return "|".join(filter(None, (unit.symbols, unit.words, codes)))

    groups = "|".join(f"({forms(unit) or '(?!)'})" for unit in UNITS)
    return re.compile(f"(?:{groups}){_END_OF_UNIT}", re.IGNORECASE)
