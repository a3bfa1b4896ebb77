"""What is said about a USB stick."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from device.data.catalog.keys import printable
from device.data.import_warnings import Concern, FileWarning
from device.data.jobs import (
    Content,
    Document,
    Find,
    Import,
    Imported,
    Progress,
    Saved,
    StickRequest,
    Surveyed,
    Trouble,
    Unusable,
)
from device.speech.prompts import import_words, update_words
from device.speech.text.formats import joined, listed, shortened
from device.speech.text.language import _, ngettext

LONGEST_NAME = 60  # characters of a file's name that are said


def group() -> str:
    # Translators: A group of items in the menu, when no stick is plugged in.
    return _("USB stick.")


def plug_one_in() -> str:
    # Translators: The user chose "USB stick."
    return _("No stick that I can read. Plug one in, and I will say what it holds.")


def looking() -> str:
    # Translators: A stick has just been plugged in.
    return _("USB stick. One moment.")


def still_busy(progress: Progress | None) -> str:
    if progress and progress.percent is not None:
        # Translators: A file on the stick is being imported.
        words = _("Busy with the stick, {percent} percent. Leave it in.")
        return words.format(percent=progress.percent)
    # Translators: The stick is being read or written.
    return _("Busy with the stick. Leave it in.")


def holds(survey: Surveyed) -> str:
    counts = Counter(find.content for find in survey.finds if not find.is_recalls)
    held = [_counted(content, count) for content, count in counts.items()]
    if count := sum(find.is_recalls for find in survey.finds):
        # Translators: In the list of what a stick holds.
        words = ngettext("{count} list of recalls", "{count} lists of recalls", count)
        held.append(words.format(count=count))
    if held:
        # Translators: {things} is a list, such as "1 backup and 2 shopping lists".
        sentences = [_("The USB stick holds {things}.").format(things=listed(held))]
    else:
        # Translators: It has no file that the scanner knows.
        nothing = _("The USB stick holds nothing to import. You can save to it in the settings.")
        sentences = [nothing]
    if survey.unusable:
        # Translators: Files on the stick that look like data, but are damaged or unknown.
        words = ngettext(
            "I cannot use {count} file.", "I cannot use {count} files.", survey.unusable
        )
        sentences.append(words.format(count=survey.unusable))
        sentences += _reasons(survey.reasons)
    if not survey.is_whole:
        # Translators: The stick has very many files or folders.
        sentences.append(_("It was too much to look through. Put files in its top folder."))
    return joined(*sentences)


def where_in_the_menu() -> str:
    # Translators: Follows what a stick holds. Use the words of the item "USB stick."
    return _("To import, choose USB stick in the settings.")


def other_keys() -> str:
    # Translators: Follows the first file that is offered.
    return _("Mode goes to the next.")


def offer(find: Find) -> str:
    if find.is_recalls:
        # Translators: {name} is a file's.
        return _("List of recalls: {name}. Info imports it.").format(name=_file_name(find.name))
    sentences = {
        # Translators: {name} is a file's.
        Content.BACKUP: _("Backup: {name}. Info restores it."),
        # Translators: {name} is a file's.
        Content.LIST: _("Shopping list: {name}. Info adds it to yours."),
        # Translators: {name} is a file's.
        Content.MAP: _("Store map: {name}. Info imports it."),
        # Translators: {name} is a file's. It is a spreadsheet of the user's own product names.
        Content.SHEET: _("Product sheet: {name}. Info imports it."),
        # Translators: {name} is a file's. It is a public export, such as Open Food Facts'.
        Content.EXPORT: _("Product export: {name}. Info imports it."),
    }
    return sentences[find.content].format(name=_file_name(find.name))


def save_item(document: Document) -> str:
    sentences = {
        # Translators: An item in the menu. It is written to the USB stick.
        Document.BACKUP: _("Save a backup."),
        # Translators: An item in the menu. Someone can fill in the names and bring it back.
        Document.UNKNOWN_SCANS: _("Save the sheet of unknown scans."),
        # Translators: An item in the menu. They are barcodes to print.
        Document.STICKERS: _("Save a page of stickers."),
    }
    return sentences[document]


def begun(request: StickRequest) -> str:
    if not isinstance(request, Import):
        # Translators: A file is being written to the stick.
        return _("Saving. Leave the stick in.")
    if request.find.content is Content.EXPORT:
        # Translators: A public export on the stick is being imported.
        return _("Importing. Leave the stick in. It may take an hour, and you can go on scanning.")
    # Translators: A small file on the stick is being imported.
    return _("Importing. Leave the stick in.")


def saved(report: Saved) -> str:
    # Translators: {name} is the new file's on the stick.
    words = _("Saved as {name}.").format(name=_file_name(report.name))
    if report.is_whole:
        return words
    # Translators: Follows "Saved as ...", of a backup.
    return joined(words, _("The settings or the store maps are damaged, and were left out."))


def imported(report: Imported) -> str:
    return joined(_what_came(report), import_words.warnings(_warnings_of(report)))


def can_be_pulled_out() -> str:
    # Translators: Everything has been written, and the stick is no longer in use.
    return _("You can pull the stick out.")


def _what_came(report: Imported) -> str:
    if report.content is Content.BACKUP:
        # Translators: A backup on the stick has been imported.
        return _("Backup restored.")
    count = report.count
    if report.content is Content.EXPORT:
        # Translators: Follows "Imported.", of a file of product recalls.
        recalls = ngettext("{count} open recall.", "{count} open recalls.", count).format(
            count=count
        )
        size = recalls if report.is_recalls else update_words.products_known(count)
        # Translators: A public export has been imported. The catalog's size follows.
        return joined(_("Imported."), size)
    sentences = {
        # Translators: They are now on the shopping list.
        Content.LIST: ngettext("{count} item imported.", "{count} items imported.", count),
        # Translators: From a store's map. These labels are the shop's price tags.
        Content.MAP: ngettext(
            "{count} shelf label imported.", "{count} shelf labels imported.", count
        ),
        # Translators: From the user's own sheet.
        Content.SHEET: ngettext("{count} product imported.", "{count} products imported.", count),
    }
    return sentences[report.content].format(count=count)


def _warnings_of(report: Imported) -> tuple[FileWarning, ...]:
    if not report.refused:
        return report.warnings
    concern = Concern.OWN_KEPT if report.content is Content.BACKUP else Concern.ROWS_LEFT_OUT
    return (FileWarning(concern, count=report.refused),)


def _reasons(files: Iterable[Unusable]) -> list[str]:
    """Each reason once, after the names of the files that it holds for."""
    names: dict[Trouble, list[str]] = defaultdict(list)
    for file in files:
        names[file.trouble].append(_file_name(file.name))
    refusals = import_words.refusals()
    return [f"{listed(each)}: {refusals[trouble]}" for trouble, each in names.items()]


def _counted(content: Content, count: int) -> str:
    words = {
        # Translators: In the list of what a stick holds.
        Content.BACKUP: ngettext("{count} backup", "{count} backups", count),
        # Translators: In the list of what a stick holds.
        Content.LIST: ngettext("{count} shopping list", "{count} shopping lists", count),
        # Translators: In the list of what a stick holds.
        Content.MAP: ngettext("{count} store map", "{count} store maps", count),
        # Translators: In the list of what a stick holds.
        Content.SHEET: ngettext("{count} product sheet", "{count} product sheets", count),
        # Translators: In the list of what a stick holds.
        Content.EXPORT: ngettext("{count} product export", "{count} product exports", count),
    }
    return words[content].format(count=count)


def _file_name(name: str) -> str:
    return shortened(printable(name.replace("_", " ")), LONGEST_NAME).strip()
