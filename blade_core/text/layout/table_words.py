"""The words that show a dose table, and where one of its cells ends, in the six languages."""

import re

from blade_core.text.vocabulary import key_of

_PEOPLE = (
    "adults?|child(?:ren)?|kids|infants?|bab(?:y|ies)|toddlers?|adolescents?|teens|elderly"
    "|adultes?|enfants?|nourrissons?|bebes?|erwachsenen?|(?:klein|schul)?kind(?:ern?|eren)?"
    "|jugendlichen?|sauglingen?|adult[oi]s?|nin[oa]s?|lactantes?|adolescent[ei]s?|ancianos"
    "|bambin[io]|ragazzi|lattanti|neonati|anziani|volwassenen?|peuters?|kleuters?|zuigelingen"
    "|ouderen|jongeren"
)
_AGES = "years?|yrs?|months?|ans?|mois|jahren?|jahr|monaten?|anos?|meses|ann[io]|mesi|jaar|maanden"
_OTHER_KEYS = "kg|lbs?|w|watts?"  # A dose also goes by weight, and a cooking time by power.
_MEDICINES = (
    "tablet(?:s|ten?|as?)?|caplets?|capsul[ea]s?|drops|puffs?|sachets?|comprimes?|gelules?|gouttes"
    "|kapseln?|tropfen|comprimidos?|gotas|compress[ae]|gocce|druppels"
)
_NUMBER = r"(?:\d|\[\?\]\+?)"
PERSON = re.compile(rf"\b(?:{_PEOPLE})\b")
_BOUNDS = (
    "under|over|below|above|up to|from|moins de|plus de|des|unter|uber|ab|bis|menos de|mas de"
    "|sotto i|sopra i|oltre|onder|boven|vanaf"
)
# A line that is only "under 6" or "6 to 12" is an age or a weight whose unit is in the heading.
_BARE_AGE = rf"^(?:(?:{_BOUNDS}|[<>]) ?\d+|\d+ ?(?:[-\u2013]|to|a|bis|tot) ?\d+|\d+\+)$"
AGE = re.compile(rf"{_NUMBER}\+?\s?(?:{_AGES})\b|{_BARE_AGE}", re.MULTILINE)
# What tells a table's rows apart: whom, or what, each is for.
ROW_KEY = re.compile(
    rf"{PERSON.pattern}|{AGE.pattern}|{_NUMBER}\s?(?:{_OTHER_KEYS})\b", re.MULTILINE
)
MEDICINE = re.compile(rf"\b(?:{_MEDICINES})\b")
HEADING = re.compile(
    r"(?:age|weight|dos(?:e|age|is|ierung|ering)|poids|posologi[ea]|alter|gewicht|edad|peso|eta"
    r"|leeftijd)(?: ?\(.*\))?:?"
)
# A cell does not end in one of these, and does not start with one of the next.
OPEN_END = re.compile(
    r"(?:[-,/(&+<>]|\b(?:and|or|to|of|under|over the|below|than|every|not|a|per|for|with|in|from"
    r"|et|ou|de|du|les|toutes|par|sans|avant|moins|plus|un|und|oder|von|bis|ab|unter|alle|am|pro"
    r"|nach|y|o|cada|al|sin|hasta|e|da|di|i|il|ogni|senza|sotto|sopra|en|van|tot|vanaf|dan|elke"
    r"|een))$"
)
CONTINUATION = re.compile(
    rf"[(&]|(?:and|or|of|to|et|ou|und|oder|y|e|en|times|hours?|heures?|stunden|horas|ore|uur|m[gl]"
    rf"|{_AGES}|{_MEDICINES})\b"
)
# These usually go on from the line above, though a cell can start with one.
HOW_OFTEN = re.compile(r"(?:every|once|twice|daily|per|toutes|par|alle|pro|cada|ogni|elke|om de)\b")


def plain(text: str) -> str:
    """Returns the text in lower case and without accents, as the patterns above expect it."""
    return re.sub(r"[^\W\d]+", lambda word: key_of(word[0]), text)
