"""What is said about print. It is quoted, and never gives an all-clear."""

import datetime
import re
from collections.abc import Sequence

from blade_core.text.marks import NEXT_COLUMN, UNCLEAR_TABLE, UNREAD_PRINT
from device.data.printed import OcrResult
from device.speech.normaliser.text import normalised
from device.speech.product import allergens, dates
from device.speech.text.formats import joined, sentence
from device.speech.text.language import _, pgettext
from device.speech.text.utterances import fill, written

# Shorter words, and those with no vowel, may be initials.
_SHOUTED = re.compile(r"\b(?=\w*[AEIOUY])[A-ZÀ-Þ][A-ZÀ-Þ']{2,}\b")


def quoted(text: str) -> str:
    # Translators: Quotes what is printed on a pack.
    return written(fill(_("It says: {text}."), text=text))


def read_aloud(paragraphs: Sequence[str]) -> list[str]:
    """Each paragraph of a page as it is said, with the first print introduced as a quote."""
    spoken, has_quoted = [], False
    for paragraph in paragraphs:
        sentences = []
        for piece in filter(None, map(str.strip, _MARK.split(paragraph))):
            if piece in _REMARKS:
                sentences.append(_REMARKS[piece]())
            else:
                sentences.append(sentence(piece) if has_quoted else quoted(piece))
                has_quoted = True
        spoken.append(joined(*sentences))
    return spoken


def _unread_print() -> str:
    # Translators: Said in the middle of a text, in place of print that could not be made out.
    return _("Something I could not read.")


def _unclear_table() -> str:
    # Translators: Comes before columns of ages and doses whose rows could not be told apart.
    return _("This may be a table. I cannot tell which lines belong together. First column:")


def _next_column() -> str:
    # Translators: Comes between the columns of such a table.
    return _("Next column, on its own:")


_REMARKS = {UNREAD_PRINT: _unread_print, UNCLEAR_TABLE: _unclear_table, NEXT_COLUMN: _next_column}
_MARK = re.compile(f"({'|'.join(map(re.escape, _REMARKS))})")


def quoted_headline(headline: str) -> str:
    """A voice spells out some words in capitals, and packs set many that way."""
    return quoted(_SHOUTED.sub(lambda word: word[0].capitalize(), normalised(headline)))


def quoted_earlier(headline: str) -> str:
    # Translators: Quotes the print that was seen on another side of the pack, before its barcode.
    return written(fill(_("Earlier it said: {text}."), text=headline))


def offer_to_keep() -> str:
    # Translators: Follows the print of a product that the catalog cannot name.
    return _("Tap Mode to keep that as its name.")


def kept(name: str) -> str:
    # Translators: The print is now stored as the barcode's name.
    return written(fill(_("Name saved: {name}."), name=name))


def read_mode() -> str:
    # Translators: The name of the mode that reads print aloud.
    return _("Read mode.")


def hold_still() -> str:
    # Translators: The print is blurred. As short as can be.
    return pgettext("direction", "hold still")


def reading() -> str:
    # Translators: The picture is taken, and its print takes some seconds to work out.
    return _("Reading.")


def no_print() -> str:
    # Translators: A scan in Read mode gave up.
    return _("No print found. Hold it a hand's length away and press Scan.")


def not_read() -> str:
    # Translators: In Read mode, the picture held nothing that could be made out.
    return _("Could not read the print. Press Scan to try again.")


def nothing_read_yet() -> str:
    # Translators: Info was pressed in Read mode before any scan.
    return _("Nothing read yet. Press Scan and point at some print.")


def cut_off() -> str:
    # Translators: The print ran past the edge of the picture.
    return _("Some of it is out of view.")


def the_end() -> str:
    # Translators: Follows all the print that was read.
    return _("That is the end. I may have missed something.")


def news_of(
    page: OcrResult, avoided: tuple[str, ...] | None, today: datetime.date | None
) -> tuple[str, bool]:
    """The date and then the allergens, and whether either is a warning."""
    overdue = dates.overdue_in_print(page.date, today) if page.date else ""
    when = dates.in_print(page.date, today) if page.date else ""
    if avoided is None:
        # Translators: The user's own list of allergens is damaged.
        return joined(overdue, when, _("I cannot open your list of allergens.")), True
    text = "\n".join(page.paragraphs)
    # A denial before unread print, such as "free from", must not reach the words after it.
    warning = allergens.warning_in_text(_MARK.sub(".\n", text), avoided)
    caveat = _allergen_caveat(UNREAD_PRINT in text) if avoided else ""
    return joined(overdue, when, warning, caveat), bool(overdue or warning)


def _allergen_caveat(has_unread_print: bool) -> str:
    if has_unread_print:
        # Translators: Said in Read mode to a user with allergens, with or without a warning.
        return _("I could not read some of the print, and it may name allergens.")
    # Translators: Said in Read mode to a user with allergens, with or without a warning.
    return _("I may have missed allergens in the print.")
