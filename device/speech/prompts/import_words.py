"""What is said of an import's warnings, and of a file that cannot be imported."""

from collections.abc import Iterable

from device.data.catalog.keys import printable
from device.data.import_warnings import Concern, FileWarning
from device.data.jobs import Trouble
from device.speech.text.formats import joined, listed
from device.speech.text.language import _, ngettext


def warnings(summarised: Iterable[FileWarning]) -> str:
    return joined(*map(_warning, summarised))


def refusals() -> dict[Trouble, str]:
    """Each reason for refusing a file, with what to do about it."""
    return {
        # Translators: A file on the USB stick.
        Trouble.BAD_FILE: _("That file could not be imported. Have it checked, or copied again."),
        # Translators: Why a file on a USB stick cannot be imported.
        Trouble.DAMAGED_FILE: _(
            "The file is damaged, so I took nothing from it. Have it copied again."
        ),
        # Translators: Why a file on a USB stick cannot be imported.
        Trouble.LARGE_FILE: _("The file holds too much to import. Have it checked, or split."),
        # Translators: Why a file on a USB stick cannot be imported.
        Trouble.TOO_MANY_ITEMS: _("The list is too long. Have it shortened."),
        # Translators: Why a file on a USB stick cannot be imported.
        Trouble.NEWER_BACKUP: _("The backup is from a newer scanner. Have my software upgraded."),
        # Translators: Why a file on a USB stick cannot be imported.
        Trouble.PDF_FILE: _("I cannot read PDF files. Have it saved as plain text."),
        # Translators: Why a file on a USB stick cannot be imported.
        Trouble.OTHER_DOCUMENT: _(
            "I cannot read that kind of document. Have it saved as plain text."
        ),
        # Translators: Why a file on a USB stick cannot be imported.
        Trouble.OTHER_SPREADSHEET: _(
            "I cannot read that kind of spreadsheet. Have it saved as CSV."
        ),
        # Translators: Why a file on a USB stick cannot be imported.
        Trouble.PICTURE_FILE: _("I cannot import a picture. Have it typed as plain text."),
        # Translators: Why a file on a USB stick cannot be imported. It is a zip file or the like.
        Trouble.PACKED_FILE: _("The file is an archive. Have it unpacked."),
        # Translators: Why a file on a USB stick cannot be imported.
        Trouble.UNKNOWN_ENCODING: _("I cannot make out its letters. Have it saved as UTF-8."),
        # Translators: Why a file on a USB stick cannot be imported.
        Trouble.UNKNOWN_CONTENT: _(
            "I found no list in it, and no columns for barcode and name. Have it checked."
        ),
        # Translators: Why a file on a USB stick cannot be imported.
        Trouble.NO_USABLE_ROW: _("None of its rows can be used. Have it checked."),
    }


def _warning(warning: FileWarning) -> str:
    count = warning.count
    sentences = {
        # Translators: A warning after an import. Exports are files of public data.
        Concern.CATALOG_DAMAGED: _("The earlier data was damaged. Import any other exports again."),
        # Translators: Follows "Backup restored."
        Concern.BACKUP_INCOMPLETE: _("It lacks its settings, or its maps and list."),
        # Translators: Rows of a file that had mistakes.
        Concern.ROWS_LEFT_OUT: ngettext(
            "{count} row was left out. Have the file checked.",
            "{count} rows were left out. Have the file checked.",
            count,
        ),
        # Translators: Of a spreadsheet. {names} are their headings, or their numbers.
        Concern.COLUMNS_LEFT_OUT: ngettext(
            "{count} column left out: {names}.", "{count} columns left out: {names}.", count
        ),
        # Translators: Of a spreadsheet.
        Concern.TOO_MANY_COLUMNS: _("It has too many columns, and the last were left out."),
        # Translators: The tabs of a workbook. {names} are theirs.
        Concern.WORKSHEETS_LEFT_OUT: ngettext(
            "{count} worksheet left out: {names}.", "{count} worksheets left out: {names}.", count
        ),
        # Translators: Notes that are attached to the cells of a workbook.
        Concern.COMMENTS_LEFT_OUT: _("Comments on cells were left out."),
        # Translators: Of a workbook that was saved without their results.
        Concern.FORMULAS_LEFT_OUT: _("Formulas with no result were left out."),
        # Translators: Of the user's own spreadsheet.
        Concern.NO_HEADER: _(
            "I guessed the columns, so allergens may be missed. Have headings added."
        ),
        # Translators: The file does not say which letters its bytes stand for.
        Concern.ENCODING_GUESSED: _(
            "I guessed its accents, so names may be wrong. Have it saved as UTF-8."
        ),
        # Translators: Follows "Backup restored."
        Concern.SETTINGS_LEFT_OUT: ngettext(
            "{count} setting could not be used.", "{count} settings could not be used.", count
        ),
        # Translators: Follows "Backup restored."
        Concern.OWN_KEPT: _("Where it differs from what I had, I kept mine."),
        # Translators: Of a store's map. The labels are the shop's price tags.
        Concern.CHECK_DIGITS_ADDED: _("I added check digits to the labels."),
        # Translators: Of a store's map: a missing shelf or product, or two labels in one place.
        Concern.MAP_ODDITIES: ngettext(
            "The map has {count} gap or clash.", "The map has {count} gaps or clashes.", count
        ),
        # Translators: The products' names help the scanner to read print, but not this time.
        Concern.WORDS_NOT_COUNTED: _("I could not learn the new names for reading print."),
        # Translators: Of an export of public data.
        Concern.FAULTY_RECORDS: ngettext(
            "{count} faulty record left out.", "{count} faulty records left out.", count
        ),
        # Translators: Of an export of public data.
        Concern.UNNAMED_MEDICINES: ngettext(
            "{count} medicine has no clear name.", "{count} medicines have no clear name.", count
        ),
        # Translators: Of an export of recalls or books.
        Concern.RECORDS_WITHOUT_CODE: ngettext(
            "{count} record left out for lack of a barcode.",
            "{count} records left out for lack of a barcode.",
            count,
        ),
        # Translators: Of an export of public data: they are old, empty or closed.
        Concern.UNNEEDED_RECORDS: ngettext(
            "{count} record was not needed.", "{count} records were not needed.", count
        ),
    }
    names = [printable(name.replace("_", " ")).rstrip(".:?!") for name in warning.names]
    return sentences[warning.concern].format(count=count, names=listed(names))
