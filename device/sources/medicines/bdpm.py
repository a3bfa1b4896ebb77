"""France's public database of medicines: `CIS_bdpm.txt` and `CIS_CIP_bdpm.txt`."""

import re
from collections.abc import Iterator

from device.data.catalog.facts import Medicine
from device.data.catalog.product import Product, Source
from device.sources.common.reading import ExportReader
from device.sources.common.tally import Skip, Tally
from device.sources.formats.tables import first_cells, rows_of
from device.sources.kinds import Export, Offer, Topic, UnknownFile
from device.sources.medicines import directory
from device.sources.medicines.directory import Listing, MedicinePack

MEDICINES, PACKS = "CIS_bdpm.txt", "CIS_CIP_bdpm.txt"
_ADDRESS = "https://base-donnees-publique.medicaments.gouv.fr/download/file/"
_CIS = re.compile("[0-9]{8}")
# The files have no headings. These are the places of their columns.
_NAME, _FORM, _ROUTE, _AUTHORISATION, _MAKER = 1, 2, 3, 4, 10
_DESCRIPTION, _PACK_STATUS, _CIP13 = 2, 3, 6


def _is_medicines(opening: bytes) -> bool:
    cells = first_cells(opening)
    return _is_row(cells, _AUTHORISATION) and cells[_AUTHORISATION].startswith("Autorisation")


def _is_packs(opening: bytes) -> bool:
    cells = first_cells(opening)
    return _is_row(cells, _CIP13) and bool(re.match("Pr.{1,2}sentation", cells[_PACK_STATUS]))


def _is_row(cells: list[str], last_needed: int) -> bool:
    return len(cells) > last_needed and bool(_CIS.fullmatch(cells[0]))


def _recognises(file: UnknownFile) -> bool:
    is_named = file.holds(MEDICINES, PACKS) or file.path.name in (MEDICINES, PACKS)
    return is_named or file.is_or_holds(_is_medicines) or file.is_or_holds(_is_packs)


def _read(reading: ExportReader) -> Iterator[Product]:
    files = reading.files_like("BDPM", {MEDICINES: _is_medicines, PACKS: _is_packs})
    listings, packs = (
        _listings(files[MEDICINES], reading.tally),
        _packs(files[PACKS], reading.tally),
    )
    return directory.joined(reading, listings, packs, directory.model_of(Source.BDPM, "fr"))


def _listings(lines: Iterator[bytes], tally: Tally) -> Iterator[Listing]:
    for line, cells in rows_of(lines):
        # A tab in a name would cut off its strength, and push the route into this column.
        starts = [each.startswith("Autorisation") for each in cells[_AUTHORISATION:]]
        is_shifted = any(starts) and not starts[0]
        if not _is_row(cells, _ROUTE) or is_shifted:
            tally.skip(Skip.MALFORMED, line, MEDICINES)
            continue
        maker = cells[_MAKER] if len(cells) > _MAKER else ""
        yield Listing(cells[0], cells[_NAME], Medicine(cells[_FORM], cells[_ROUTE], maker))


def _packs(lines: Iterator[bytes], tally: Tally) -> Iterator[MedicinePack]:
    for line, cells in rows_of(lines):
        if not _is_row(cells, _CIP13):
            tally.skip(Skip.MALFORMED, line, PACKS)
        elif len(cells[_CIP13]) != 13:
            tally.skip(Skip.NOT_A_CODE, line, cells[_CIP13])
        else:
            yield MedicinePack(cells[_CIP13], cells[0], line, cells[_DESCRIPTION])


KIND = Export(
    Source.BDPM,
    "BDPM",
    "Contains data from France's Base de données publique des médicaments "
    "(https://base-donnees-publique.medicaments.gouv.fr), whose publishers do not endorse BLaDE.",
    _recognises,
    _read,
    downloads={"bdpm": (_ADDRESS + MEDICINES, _ADDRESS + PACKS)},
    offer=Offer("bdpm", 8, Topic.MEDICINES, "FR"),
)
