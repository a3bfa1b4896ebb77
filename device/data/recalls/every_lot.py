"""The grammar of "all lots". Any other word fails it, as that word may narrow the recall."""

import re

from device.data.recalls.plain_list import BARCODE, BARCODE_HEADING, DATE_HEADING, LOT_HEADING
from device.data.text import folded

MAX_LENGTH = 400  # characters. No way of saying "all lots" is longer.

_PACKS = (
    rf"(?:{LOT_HEADING}|{DATE_HEADING}|(?:date|production|manufacturing|product) (?:codes?|dates?)"
    r"|production (?:lots?|runs?)|code dates?|codes?|dates?|products?|production|packages?|packs?"
    r"|units?|sizes?|varieties|flavou?rs|items?|produits?|references?|formats?)"
)
_ALL = (
    r"(?:any and all|all(?: of)?(?: the)?|every|any|tou(?:s|t|tes?)(?: les?| la)?"
    r"|(?:l |la )?(?:ensemble|totalite|integralite) d(?:es|e la))"
)
_STILL_ON_SALE = (
    r"(?:(?:that are |which are )?(?:currently |still )?"
    r"(?:(?:with)?in (?:their |its |the )?(?:expiry|expiration|shelf life|code|date)(?: dates?)?"
    r"|(?:on|in) (?:the )?market(?:place)?|in (?:commerce|distribution)|unexpired|not expired)"
    r"|(?:actuellement |encore )?(?:en vente|sur le marche|commercialises?|en cours de validite))"
)
_WITHOUT_EXCEPTION = (
    rf"(?:(?:regardless|irrespective) of (?:the )?{_PACKS}(?: (?:or|and) {_PACKS})*"
    rf"|quel(?:le)?s? que soi(?:en)?t l(?:a|es?) {_PACKS}|confondue?s|sans exception"
    r"|without exception"
    r"|(?:ever )?(?:produced|made|manufactured|distributed|sold)(?: to date)?)"
)
_RECALLED = (
    r"(?:(?:(?:are|is) )?(?:being )?(?:recalled|affected|included)(?: (?:in|by) th(?:is|e) recall)?"
    r"|(?:sont )?(?:concerne|rappele)e?s?)"
)
_OF_IT = r"(?:of th(?:is|e) product|d(?:u|e ce) produit)"
_THE_RECALL = (
    r"(?:th(?:is|e) )?recall (?:covers|includes|affects|applies to|is for|of)"
    r"|(?:le |ce )?rappel (?:concerne|porte sur|de)"
)
_FIRST = rf"(?:(?:{_THE_RECALL}|{_PACKS}) )?{_ALL}(?: (?:unexpired|current))?"
_MORE = (
    rf"(?:(?:and|or|with|et) )?(?:{_ALL} )?{_PACKS}|(?:de|des) {_PACKS}"
    rf"|{_STILL_ON_SALE}|{_WITHOUT_EXCEPTION}|{_OF_IT}"
)
_EVERY_LOT = re.compile(rf"{_FIRST}(?: (?>(?:{_MORE})(?![a-z])))*(?: {_RECALLED})?")
_BARCODES = re.compile(rf"\b{BARCODE_HEADING}[ :#]*{BARCODE}(?:(?:[,; ]|and)+{BARCODE})*\b")


def is_every_lot(text: str) -> bool:
    """Whether the whole text, apart from any barcodes, says that all lots are recalled."""
    if len(text) > MAX_LENGTH:
        return False
    words = re.sub(r"[\s,;:.!/()'\u2019-]+", " ", _BARCODES.sub(" ", folded(text)))
    return bool(_EVERY_LOT.fullmatch(words.replace("&", "and").strip()))
