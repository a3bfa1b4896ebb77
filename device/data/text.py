"""Cleans and normalises the text of imported records."""

import html
import re
import unicodedata

# These stay in capitals, to be spelled out. So do short words without a vowel.
_INITIALISMS = frozenset({"UHT", "USA", "UK", "EU", "IPA", "AA", "AAA", "USB", "UV", "II", "III"})
_NOT_INITIALISMS = frozenset({"MR", "MRS", "DR", "ST", "MT"})
_CAPITALS = re.compile(r"(?<![^\W\d_])[^\W\d_a-z]{2,}(?:'[A-Z]{1,2})?(?![^\W\d_])")
_SILENT = re.compile(r"[®™©℠\ufffd\U000e0000-\U000e007f]|\((?:R|TM)\)")
# Only HTML's own elements, so that "<5% fat" and "<Organic>" stay.
_INLINE = "a|abbr|b|big|code|del|em|font|i|ins|mark|s|small|span|strike|strong|sub|sup|tt|u"
_BREAKING = "body|br|center|div|h[1-6]|hr|html|img|li|ol|p|table|tbody|td|th|tr|ul"
_ATTRIBUTES = r"(?:\s+[\w-]+\s*=[^<>]*)?\s*/?"
_INLINE_TAG = re.compile(rf"</?(?:{_INLINE}){_ATTRIBUTES}>", re.IGNORECASE)
_BREAKING_TAG = re.compile(
    rf"<!--.*?-->|<(script|style)\b.*?</\1>|</?(?:{_BREAKING}){_ATTRIBUTES}>",
    re.IGNORECASE | re.DOTALL,
)
# What apps and hurried contributors leave in place of a name, such as the barcode itself.
_NO_NAME = re.compile(
    r"\W*(?:loading|chargement|cargando|unknown(?: product)?|inconnu|unbekannt|n/a|null|x{4,}"
    r"|\d{8,})?\W*",
    re.IGNORECASE,
)


def tidy(text: str) -> str:
    """The text without HTML entities, mojibake, trade mark signs or stray spaces."""
    text = _unescaped(text)
    if not text.isascii():
        import ftfy

        text = ftfy.fix_text(text, unescape_html=False)
    text = re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", _SILENT.sub("", text))
    text = re.sub(r" ,(?!\d)", ",", " ".join(text.split()))
    return without_outer_commas(text, ";")


def without_outer_commas(text: str, others: str) -> str:
    """Stripped of spaces, commas and `others`, but not of the decimal comma in ",33 l"."""
    stripped = text.lstrip(f" ,{others}")
    is_decimal = text.removesuffix(stripped).endswith(",") and stripped[:1].isdecimal()
    return ("," if is_decimal else "") + stripped.rstrip(f" ,{others}")


def without_markup(text: str) -> str:
    return _INLINE_TAG.sub("", _BREAKING_TAG.sub(" ", _unescaped(text))).strip()


def is_placeholder(name: str) -> bool:
    return bool(_NO_NAME.fullmatch(name[:100]))


def uncapitalised(text: str, is_name: bool = False) -> str:
    """Lowers words in capitals, which a synthesiser would spell out. Initialisms stay.

    A name keeps a capital on each word, and a sentence on its first.
    """

    def soften(found: re.Match[str]) -> str:
        word = found[0]
        spelled = len(word) <= 3 and re.fullmatch("[B-DF-HJ-NP-TV-XZ]+", word)
        if not word.isupper() or word in _INITIALISMS or (spelled and word not in _NOT_INITIALISMS):
            return word
        return word.capitalize() if is_name or found.start() == 0 else word.lower()

    return re.sub(
        r"(?<=[a-z] )(?<!vitamin )(?<!grade )A(?= [a-z])", "a", _CAPITALS.sub(soften, text)
    )


def folded(text: str) -> str:
    """The text in lower case and without accents, for comparing."""
    plain = unicodedata.normalize("NFKD", text.casefold().replace("œ", "oe"))
    return "".join(letter for letter in plain if not unicodedata.combining(letter))


def words_of(text: str) -> list[str]:
    """The text's words in lower case, without accents or apostrophes, for comparing."""
    return re.findall(r"\w+(?:\.\d+)?", folded(text).replace("'", ""))


def _unescaped(text: str) -> str:
    for _ in range(2):  # Some are escaped twice.
        text = re.sub(r"&#?\w{1,32};", lambda entity: html.unescape(entity[0]), text)
    return text
