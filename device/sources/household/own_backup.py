"""Import a backup of the user's own data."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from device.data.catalog.lookup import Catalog
from device.data.catalog.own import Belongings
from device.data.import_warnings import Concern, warn
from device.data.languages import ENGLISH
from device.data.settings import WIRING, personal_settings, save_settings, usable_settings
from device.data.shop import copying
from device.data.shop.shopping import Shopping
from device.sources.household.backup import HOUSEHOLD, MANIFEST, Household, read_backup
from device.sources.kinds import ImportReport, Options, OwnFile, UnknownFile
from device.sources.limits.memory import memory_limited


@dataclass(frozen=True)
class Restored:
    belongings: Belongings
    household: Household


def contents_of(belongings: Belongings) -> str:
    return (
        f"Names: {len(belongings.products)}. Voice labels: {len(belongings.labels)}. "
        f"Stickers: {len(belongings.stickers)}. Allergens: {len(belongings.avoided)}."
    )


def restore(path: Path, folder: Path, overwrite: bool = False) -> Restored:
    """Merges a backup into the data folder, if all of it is valid. Repeating it is harmless."""
    from device.sources.lists.matching import match_words

    with memory_limited(path):
        belongings, household = read_backup(path)
    catalog, shopping = Catalog(folder), Shopping(folder)
    # The list goes first, as it is refused if it would grow too long.
    kept = copying.merge(shopping, household.shopping, overwrite)
    kept += catalog.own.merge(belongings, overwrite)
    kept += _restore_settings(household.settings, folder, overwrite)
    if household.shopping.stores or household.shopping.items:
        match_words(shopping, catalog)
    if not household.is_whole:
        warn(Concern.BACKUP_INCOMPLETE, "The backup lacks its settings, or its maps and list.")
    if kept:
        text = f"Kept as they are here, unlike the backup: {kept}. --overwrite replaces them."
        warn(Concern.OWN_KEPT, text, kept)
    return Restored(belongings, household)


def _restore_settings(saved: dict[str, Any], folder: Path, overwrite: bool) -> int:
    """Restores the personal settings. Returns the number of conflicts left unchanged."""
    wanted = usable_settings(saved)
    for name in sorted(saved.keys() - {*wanted, *WIRING, "version"}):
        warn(
            Concern.SETTINGS_LEFT_OUT,
            f"Left out the setting {name[:60]!r}: it is unknown or faulty.",
        )
    if not wanted:
        return 0
    here = personal_settings(folder)
    differing = {name for name in wanted if name in here and here[name] != wanted[name]}
    kept = set() if overwrite else differing
    changes = {name: value for name, value in wanted.items() if name not in kept}
    language = changes.get("language", here.get("language", ENGLISH))
    if language != saved.get("language", ENGLISH):  # Its voice would garble this language.
        changes.pop("voice", None)
    if changes:
        save_settings(folder, changes)
    return len(kept)


def _recognises(file: UnknownFile) -> bool:
    """Whether a zip has either JSON file, so that a damaged backup is reported as a backup."""
    return not file.members.isdisjoint((MANIFEST, HOUSEHOLD)) and file.path.is_file()


def _add(path: Path, catalog: Catalog, options: Options) -> ImportReport:
    restored = restore(path, catalog.own.database.path.parent, options.overwrite)
    summary = [f"Backup imported. {contents_of(restored.belongings)}"]
    settings, shopping = restored.household.settings, restored.household.shopping
    if settings or shopping.stores or shopping.items:
        summary.append(
            f"Store maps: {len(shopping.stores)}. Items on the list: {len(shopping.items)}. "
            f"Settings: {len(settings)}, which apply from the scanner's next start."
        )
    return ImportReport(summary)


KIND = OwnFile(_recognises, _add)
