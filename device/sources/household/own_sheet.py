"""Import a household's own product sheet."""

from pathlib import Path

from device.data.catalog.lookup import Catalog
from device.sources.household.product_sheet import read_sheet
from device.sources.kinds import ImportReport, Options, OwnFile, UnknownFile


def _recognises(file: UnknownFile) -> bool:
    """Accepts any file: a sheet has no signature, and its reader gives the clearest errors."""
    return not file.path.is_dir()


def _add(path: Path, catalog: Catalog, options: Options) -> ImportReport:
    sheet = read_sheet(path, options.encoding)
    if not sheet.products:
        return ImportReport([], sheet.refused)
    catalog.add(sheet.products)
    summary = f"Products imported: {sheet.accepted_rows}. Rows skipped: {len(sheet.refused)}."
    return ImportReport([summary], sheet.refused)


KIND = OwnFile(_recognises, _add)
