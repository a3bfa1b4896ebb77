"""The brand that a shopper knows, out of the company name that a record often gives."""

import re

from device.data.text import words_of

_LEGAL_FORM = (
    r"inc|incorporated|l\.?l\.?c|l\.?l\.?p|l\.?p|ltda?|limited|lt[ée]e|plc|pte|pty|pvt|corp"
    r"|corporation|gmbh(?: ?(?:&|und|\+) ?co)?|kgaa|ohg|s\.a|s\.?a\.?r\.?l|s\.a\.s|s\.?r\.?l"
    r"|s\.p\.a|s\.l|s\.?a\.? de c\.?v|b\.?v|n\.?v|a/s|sdn\.? bhd|sp\. z o\.? ?o"
)
# These are also words, units or parts of brands, so they are only ever taken off a brand's end.
_SHORT_FORM = r"ag|kg|sa|sas|oy|oyj|aps"
_CORPORATE_WORD = (
    r"international|int'?l?|enterprises?|industries|group|groupe|manufacturing|mfg|sales|marketing"
    r"|distribut(?:ors?|ing|ion)|import(?:ers|ing|s)|productions?|operations|multiple brands"
)
_ENDING = re.compile(rf"[ ,]+(?:{_LEGAL_FORM}|{_SHORT_FORM})\.?$", re.IGNORECASE)
_COMPANY = re.compile(r"(?<![&+])(?<!\band)[ ,]+(?:co|company|cie)\.?$", re.IGNORECASE)
_DIVISION = re.compile(rf" (?:\([^()]*\)|(?:{_CORPORATE_WORD})\.?|usa|u\.s\.a?\.?)$", re.IGNORECASE)
_IS_COMPANY = re.compile(rf".* (?:{_LEGAL_FORM}|co)\.?", re.IGNORECASE)
_HOLDING = re.compile(
    r". (?:acquisitions?|holdings?|holdco|investments?|licensing|capital partners)\b", re.IGNORECASE
)
_WEB_ADDRESS = re.compile(r"(?:https?://)?(?:www\.)?([\w-]{4,})\.(?:com|net|org|co\.uk|de|fr|nl)/?")
_NO_BRAND = re.compile(
    r"no brand|unbranded|not a branded item|unknown|none|null|n/a|sans marque|inconnue?|sin marca"
    r"|ohne marke|unbekannt|senza marca|geen merk|\W*",
    re.IGNORECASE,
)


def spoken_brand(brand: str, name: str) -> str:
    """The brand to say. Empty if it is a placeholder, or if `name` has a better one."""
    brand = re.sub(r"^[a-z]{2}:", "", brand)  # a tag's language
    if _NO_BRAND.fullmatch(brand) or (name and _HOLDING.search(brand)):
        return ""
    if address := _WEB_ADDRESS.fullmatch(brand.lower()):
        return address[1]
    plain = without_legal_form(brand)
    if plain != brand and re.match(r"[^,]+(?: brand|'s), ", name, re.IGNORECASE):
        return ""  # The company only makes or imports that brand.
    return re.sub(r"^[!\"]+|[!\"]+$|(?<=\w{4})\.+$", "", plain)


def without_company_opening(name: str) -> str:
    """Drops an opening maker's legal form: "Acme Candy Co., mints" is "Acme Candy, mints"."""
    opening, comma, rest = name.partition(", ")
    if not comma or not _IS_COMPANY.fullmatch(opening):
        return name
    return f"{without_legal_form(opening)}, {rest}"


def without_legal_form(company: str) -> str:
    """Drops "Inc." and the like. "International" goes only with one: alone, it may be a brand's."""
    plain = company
    while (shorter := _shortened(plain, plain != company)) != plain:
        plain = shorter
    return plain if words_of(plain) else company


def names_brand(name: str, brand: str) -> bool:
    """Whether `name` opens with a form of `brand`, such as "Lindt" for "Lindt & Sprungli"."""
    opening, comma, _ = name.partition(", ")
    ours, theirs = (words_of(re.sub("(?i)^the ", "", text)) for text in (brand, opening))
    if not ours or not theirs:
        return False
    if comma and ours[: len(theirs)] == theirs:
        return True
    if theirs[0] in (ours[0], ours[0] + "s") and re.match(r"\w+'s\b", opening, re.IGNORECASE):
        return True  # "Ryan's" for "Ryan Orchards"
    if re.search(r"(&|\band) co\b", brand, re.IGNORECASE):
        return False  # "Peanut Butter & Co" is not named by "Peanut butter cups".
    return len(ours) > 1 and ours[:2] == theirs[:2]


def _shortened(company: str, is_corporate: bool) -> str:
    if _ENDING.search(company):
        return _ENDING.sub("", company)
    if company.lower().startswith("the "):  # "The Acme Company" needs its last word.
        return re.sub(r"(?i) co\.?$", " Company", company)
    if _COMPANY.search(company):
        return _COMPANY.sub("", company)
    if is_corporate or company.lower().endswith((" multiple brands", " int.", " intl", " int'l")):
        return _DIVISION.sub("", company)
    return company
