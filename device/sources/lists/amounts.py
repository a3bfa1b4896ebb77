"""Separates quantities from item names in six languages. Text is lower case, without accents."""

import re

from device.data.text import folded

_MEASURES = (
    "mg|g|gr|grs|kg|kgs|kilo[s']*|kilogram(me|m|o)?s?|gram(me|m|o|mi)?s?|chil[oi]|ett[oi]|pfund|pond"
    "|oz|fl oz|ounces?|lbs?|pounds?|livres?|ml|cl|dl|l|lt|ltrs?|lit(re|er|ro)s?|litri"
    "|pts?|pints?|qts?|quarts?|gal|gallons?|ct|pk|pcs?|st|stk|uds?|pz"
)
_CONTAINERS = "|".join(
    (
        "tins?|cans?|jars?|bottles?|pack(et|age)?s?|box(es)?|bags?|cartons?|tubs?|pots?|tubes?",
        "loaf|loaves|bunch(es)?|heads?|bars?|rolls?|slices?|pieces?|punnets?|cases?|blocks?",
        "sticks?|cups?|dozen|doz|count",
        "boites?|bouteilles?|paquets?|sachets?|sacs?|briques?|bocal|bocaux|tranches?|bottes?",
        "barquettes?|canettes?|tablettes?|rouleaux?|douzaines?",
        "dosen?|flaschen?|packung(en)?|packchen|pck|pkg|glas|glaser|becher|beutel|tuten?|bund",
        "stucke?|scheiben?|tafeln?|rollen?|kisten?|kasten|dutzend",
        "latas?|botellas?|paquetes?|cajas?|bolsas?|botes?|tarros?|barras?|cartones|briks?",
        "unidad(es)?|docenas?",
        "lattin[ae]|bottigli[ae]|pacc(o|hi|hetto|hetti)|scatol(ett)?[ae]|confezion[ei]|bust[ae]",
        "barattol[oi]|vasett[oi]|fett[ae]|pezz[oi]|dozzin[ae]",
        "blik(ken|jes?)?|fles(sen|jes?)?|pak(ken|jes?)?|zak(ken|jes?)?|pot(ten|jes?)|doos|dozen",
        "bos(jes?)?|stuks?|dozijn",
    )
)
_NUMBER_WORDS = "|".join(
    (
        "half an?|a couple of|a few|an?|some|half|one|two|three|four|five|six|seven|eight|nine|ten",
        "twelve|une?|deux|trois|quatre|cinq|sept|huit|dix|douze|demie?",
        "eine?n?|zwei|drei|vier|funf|sechs|sieben|acht|zehn|zwolf|halbe[nrs]?",
        "un[oa]|dos|tres|cuatro|cinco|seis|ocho|diez|doce|medi[oa]",
        "due|tre|quattro|cinque|sei|otto|dieci|dodici|mezz[oa]",
        "een|twee|drie|vijf|zes|zeven|tien|twaalf|halve",
    )
)
_DIGITS = r"(?:\d{1,4}(?:[.,/\u2044-]\d{1,3})?)"  # A barcode is longer.
_NUMBER = rf"(?:{_DIGITS}|(?:{_NUMBER_WORDS})\b)"
_UNIT = rf"(?:(?:{_MEASURES}|{_CONTAINERS})(?![\w'-])\.?)"
_OF = r"(?: ?(?:of|de|di|van|von)\b| d')?"
_TIMES = "[x\u00d7*]"
_START, _END = r"(?<![\w.%'])", r"(?![\w%])"
_QUANTITY = re.compile(
    "|".join(
        (
            rf"{_START}(?:{_NUMBER} ){{0,2}}(?:{_DIGITS} ?{_TIMES} ?)?{_NUMBER}(?:er)?[ -]?{_UNIT}"
            rf"(?: {_UNIT}(?= \w))?{_OF}",  # 2 pints of, 4 x 400 g tins
            rf"{_START}{_UNIT} (?:of|de|di|van) {_DIGITS}$",  # pack of 6
            rf"^{_UNIT}(?: (?:of|de|di)\b| d')|^dozen\b",  # tin of
            rf"{_START}{_DIGITS} ?(?:{_TIMES}|mal){_END}",
            rf"(?:{_START}x|[\u00d7*]) ?{_DIGITS}{_END}",
            rf"\b(?:qty|quantity|qte|menge|anzahl|aantal)\W*{_DIGITS}{_END}",
            rf"[(\[] ?{_NUMBER} ?[)\]]",
            rf"(?: [-\u2013\u2014]|[:=]|(?<!\d),) ?{_DIGITS}$",
        )
    )
)
_LEADING_COUNT = re.compile(rf"^(?:\d{{1,2}}(?:[.,/\u2044-]\d)?|{_NUMBER_WORDS})[ ,:-]+(?:of )?")
# Only counts that people buy, so that Heinz 57 and Kronenbourg 1664 keep their numbers.
_TRAILING_COUNT = re.compile(r" (?:[1-9]|1[0258]|2[04]|30)$")
_NUMBER_IN_A_NAME = re.compile(
    r"(7|seven)\W?up\b|00? |(4|5|7|five|seven|quatre|cinq|funf|cinco|cinque|vijf)\W"
    r"(spice|epices|gewurz|especias|spezie|kruiden)\b|(3|4|three|four|quatre|vier|cuatro|quattro)\W"
    r"(cheese|fromages|kase|quesos|formaggi|kazen|bean|stagioni|quarts) ?"
)
_ONLY_AN_AMOUNT = re.compile(rf"\W*(?:{_DIGITS}|{_MEASURES})?\W*")


def readings(text: str) -> list[str]:
    """What the text may name, from the most literal to the barest."""
    whole = folded(text).replace("\u2019", "'")
    bare = without_quantities(whole)
    return [whole, _without_leading_count(whole), bare, _without_leading_count(bare)]


def without_quantities(text: str) -> str:
    """Without whatever a unit, a bracket or a times sign shows to be an amount."""
    if _NUMBER_IN_A_NAME.fullmatch(text):
        return text
    rest = " ".join(_QUANTITY.sub(" ", text).split())
    return rest if re.search(r"[^\W\d]", rest) else text


def without_trailing_count(text: str) -> str:
    return _TRAILING_COUNT.sub("", text)


def is_amount(text: str) -> bool:
    return bool(_ONLY_AN_AMOUNT.fullmatch(_QUANTITY.sub("", folded(text))))


def _without_leading_count(text: str) -> str:
    return text if _NUMBER_IN_A_NAME.match(text) else _LEADING_COUNT.sub("", text)
