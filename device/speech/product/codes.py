"""What is said of a code that is not a product's barcode, and of an invalid date in a code."""

import re
from urllib.parse import urlsplit

from device.data.catalog.keys import CodeKind, is_gtin, kind_of, text_of
from device.data.catalog.product import Entry
from device.speech.text.formats import in_groups, joined
from device.speech.text.language import _

MAX_SPELLED = 24  # characters; about ten seconds of speech
MAX_READ_OUT = 80
# A number keeps its signs and marks: without them, "0.5 mg" would be "0 5 mg".
_WORD = re.compile(r"(?:(?<!\w)[-<>.,](?=\d))?[^\W_]+(?:(?<=\d)[-.,/:](?=\d)[^\W_]+)*(?:%|°[CF]?)?")


def unnamed(key: str) -> str:
    """The answer for a code with no name or label. Empty for a product's barcode."""
    kind = kind_of(key)
    if kind in (CodeKind.PZN, CodeKind.AIC, CodeKind.TEXT):
        return joined(_what_it_is(kind), _content(key))
    return _what_it_is(kind)


def introduction(entry: Entry) -> str:
    """Said before a name or label that was stored for another code of the same pack."""
    stored_under = {each.gtin for each in (*entry.products, entry.label) if each}
    if is_gtin(entry.gtin) or not stored_under or entry.gtin in stored_under:
        return ""
    if kind_of(entry.gtin) is CodeKind.PZN:
        return _what_it_is(CodeKind.PZN)
    # Translators: a product's name follows. The code is not of the usual kind for products.
    return _("Going by its number:")


def detail(key: str) -> str:
    """What Info says in place of a barcode's digits. Empty for a product's barcode."""
    kind = kind_of(key)
    return "" if kind is CodeKind.PRODUCT else joined(_what_it_is(kind), _content(key))


def bad_date() -> str:
    # Translators: the code holds a use-by or similar date, but it is impossible, such as month 13.
    return _("The date in its code is faulty.")


def _what_it_is(kind: CodeKind) -> str:
    sentences = {
        # Translators: PZN is the number on German medicine packs. Its digits or a name follow.
        CodeKind.PZN: _("German medicine number, PZN."),
        # Translators: the AIC number on Italian medicine packs. Its digits follow.
        CodeKind.AIC: _("Italian medicine number."),
        # Translators: the code that was read is a money-off voucher's.
        CodeKind.COUPON: _("A coupon, not a product."),
        # Translators: such as the slip from a machine that takes back bottles.
        CodeKind.RECEIPT: _("A refund receipt, not a product."),
        # Translators: shops stick these over a pack's own barcode.
        CodeKind.REDUCED: _("A shop's reduced-price sticker. It may cover the barcode."),
        # Translators: online shops stick these over a pack's own barcode.
        CodeKind.WAREHOUSE: _("A warehouse sticker. It may cover the barcode."),
        # Translators: a QR code with a web address, which names no product.
        CodeKind.LINK: _("Only a web link."),
        # Translators: a QR code for joining a wireless network.
        CodeKind.WIFI: _("A Wi-Fi code."),
        # Translators: any other code. What it says follows.
        CodeKind.TEXT: _("A code, but no product number."),
    }
    return sentences.get(kind, "")


def _content(key: str) -> str:
    kind, text = kind_of(key), text_of(key)
    if kind is CodeKind.LINK:
        # Translators: {site} is a web site's name, such as example.com.
        return _("It leads to {site}.").format(site=site) if (site := _site(text)) else ""
    # Marks are left out, so that none can be taken for a command to the voice.
    words = re.findall(r"[^\W_]+", text)
    if not words:
        return ""
    if kind is CodeKind.WIFI or all(word.isalpha() for word in words) or " " in text:
        whole = " ".join(_WORD.findall(text))
        said, is_cut = whole[:MAX_READ_OUT], len(whole) > MAX_READ_OUT
        if is_cut:  # Part of a number would be another number.
            said = re.sub(r" [^ ]*\d[^ ]*$", "", said)
    else:
        whole = "".join(words).upper()  # In lower case, the end of "1 5 g" would be a weight.
        said, is_cut = in_groups(whole[:MAX_SPELLED]), len(whole) > MAX_SPELLED
    if is_cut:
        # Translators: {text} is the first part of a long code's content.
        return _("It begins: {text}.").format(text=said)
    # Translators: {text} is a code's content: words, or digits and letters one by one.
    return _("It says: {text}.").format(text=said)


def _site(link: str) -> str:
    try:
        host = urlsplit(link if "://" in link else f"//{link}").hostname or ""
    except ValueError:
        return ""
    return host.removeprefix("www.") if re.fullmatch(r"[\w.-]+", host) else ""
