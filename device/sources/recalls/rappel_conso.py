"""France's RappelConso, as its JSON or CSV export."""

import csv
import datetime
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain
from typing import Any

import msgspec

from device.data.catalog.product import Source
from device.data.recalls.mentions import speaks_of_batches
from device.data.recalls.recall import Batch, Notice, Recall
from device.data.recalls.store import CUT, MAX_BATCHES
from device.data.text import folded
from device.sources.common.reading import ExportReader
from device.sources.common.screening import key_of
from device.sources.common.tally import ExportError, Skip, Unused
from device.sources.formats.encoding import decoded
from device.sources.formats.lines import explained
from device.sources.kinds import Export, Offer, Topic, UnknownFile
from device.sources.recalls.barcodes_in_text import barcodes_in
from device.sources.recalls.notices import LONGEST_TEXT, counted, day_of, number_of, text_of

_PACKS = "identification_produits"
_REMARKS = (
    "modeles_ou_references",
    "noms_modeles_ou_references",
    "informations_complementaires",
    "informations_complementaires_publiques",
)
_IS_FIELD = re.compile(rb"identification[ _](?:des[ _])?produits", re.IGNORECASE)
_DAY = re.compile(r"\d{4}[/-]\d\d[/-]\d\d(?:T.*)?|\d\d[/.-]\d\d[/.-]\d{4}")
_KIND_OF_DATE = re.compile(
    r"date (?:limite(?: de consommation| d.utilisation optimale)?|de durabilite(?: minimale)?"
    r"|de consommation(?: recommandee)?)|non concerne"
)
_CODES = re.compile(r"[0-9]{7,14}(?:[\s,;/]+[0-9]{7,14})*")
# The CSV may have labels for headings, and the first edition had other names.
_SMALL_WORDS = frozenset({"de", "du", "des", "la", "le", "les", "nom"})
_OTHER_NAMES = {"reference_fiche": "numero_fiche", "n_fiche": "numero_fiche"}


def _is_export(opening: bytes) -> bool:
    text = opening.lstrip()
    heading = text if text.startswith((b"[", b"{")) else text.partition(b"\n")[0]
    return bool(_IS_FIELD.search(heading))


def _recognises(file: UnknownFile) -> bool:
    return file.is_or_zips(_is_export)


def _read(reading: ExportReader) -> Iterator[Notice]:
    tally, today = reading.tally, datetime.date.today()
    is_json = reading.opening(_is_export).lstrip().startswith((b"[", b"{"))
    for place, record in reading.json_records(_is_export) if is_json else _csv_records(reading):
        fields = _fields_of(record)
        if not fields.keys() & {_PACKS, "motif_rappel"}:
            tally.skip(Skip.MALFORMED, place)
            continue
        identity = fields.get("libelle"), fields.get("date_publication"), fields.get(_PACKS)
        number = number_of(fields.get("numero_fiche") or fields.get("id"), *identity)
        if (recall := _recall_of(fields)).is_open(today):
            yield from counted([_notice(number, recall, fields)], place, tally)
        else:
            tally.skip(Unused.CLOSED, place)
            yield Notice(number)


def _csv_records(reading: ExportReader) -> Iterator[tuple[int, dict[str, str] | None]]:
    lines = map(decoded, reading.lines_of_one(_is_export))
    heading = next(line for line in lines if line.strip())
    csv.field_size_limit(max(csv.field_size_limit(), 2**22))
    reader = csv.reader(
        chain([heading], lines), delimiter=max(";,\t|", key=heading.count), strict=True
    )
    with explained(reading.path):
        try:
            names = next(reader)
            for cells in filter(any, reader):
                is_sound = len(cells) == len(names)
                yield reader.line_num, dict(zip(names, cells, strict=True)) if is_sound else None
        except csv.Error as error:
            cause = f"line {reader.line_num} is damaged or cut short ({error})"
            raise ExportError(f"cannot import {reading.path}: {cause}") from error


def _fields_of(record: Any) -> dict[str, Any]:
    if not isinstance(record, dict):
        return {}
    if isinstance(record.get("fields"), dict):  # as the portal's older interface wraps them
        record = record["fields"]
    return {_plain_name(name): value for name, value in record.items()}


@lru_cache(maxsize=256)
def _plain_name(name: str) -> str:
    words = re.findall("[a-z]+", folded(name))
    plain = "_".join(word for word in words if word not in _SMALL_WORDS)
    return _OTHER_NAMES.get(plain, plain)


def _recall_of(fields: dict[str, Any]) -> Recall:
    day = day_of(fields.get("date_publication"))
    ends = day_of(fields.get("date_fin_procedure_rappel"))
    if day and ends and ends < day:  # A typo must not close a recall before it began.
        ends = None
    names = (text_of(fields.get(name), LONGEST_TEXT) for name in ("marque_produit", "libelle"))
    reason = text_of(fields.get("motif_rappel") or fields.get("risques_encourus"), LONGEST_TEXT)
    texts = (text_of(fields.get(name), LONGEST_TEXT) for name in _REMARKS)
    remarks = " ".join(text for text in texts if speaks_of_batches(folded(text)))
    return Recall(day, reason, ", ".join(filter(None, names)), "fr", ends=ends, remarks=remarks)


def _notice(number: str, recall: Recall, fields: dict[str, Any]) -> Notice:
    """The notice, with each product's own batches kept apart."""
    own: dict[Batch, list[str]] = defaultdict(list)
    unplaced: list[Batch] = []  # They could be of any of the products.
    products = _products_in(fields.get(_PACKS))
    for first, *rest in products:
        if gtins := _keys_in(first):
            own[_batch_of(rest)] += gtins
            if not _CODES.fullmatch(first) and speaks_of_batches(folded(first)):
                own[_batch_of([first])] += gtins
        elif not _CODES.fullmatch(first):
            unplaced.append(_batch_of([first, *rest]))
        elif key_of(first, ()) is not Skip.STORE_CODE:  # It may be one of the others, mistyped.
            unplaced.append(CUT)
    placed = dict.fromkeys(gtin for gtins in own.values() for gtin in gtins)
    texts = [text_of(fields.get(name)) for name in ("libelle", "motif_rappel", *_REMARKS)]
    named = barcodes_in("", "", *texts, " ; ".join(chain.from_iterable(products)))
    others = [*_keys_in(text_of(fields.get("gtin"))), *named.gtins]
    if others := [gtin for gtin in others if gtin not in placed]:
        own[Batch()] += others  # The notice does not say which lots are theirs.
    shared = [batch for batch in dict.fromkeys(unplaced) if batch != Batch()]
    return Notice(
        number,
        msgspec.structs.replace(recall, batches=tuple(shared[: MAX_BATCHES + 1])),
        (*placed, *others),
        named.partial_gtins,
        tuple((batch, tuple(gtins)) for batch, gtins in own.items()),
    )


def _products_in(packs: Any) -> list[list[str]]:
    """Splits the field into products at "|", and each into code, lot, kind of date and dates."""
    text = "$".join(map(text_of, packs)) if isinstance(packs, list) else text_of(packs)
    separator = "$" if "$" in text else ","  # The CSV of a list joins it with commas.
    # Some lists lack the bar, and then a code follows the last date.
    text = re.sub(r"(\d{4}-\d\d-\d\d|non concerné)[$,]+(?=\d{8,14}[$,])", r"\1|", text)
    return [[cell.strip() for cell in each.split(separator)] for each in text.split("|") if each]


def _keys_in(cell: str) -> list[str]:
    """The codes in a cell that is meant for them."""
    if re.fullmatch(r"[0-9 ]{8,20}", cell) and len(cell.replace(" ", "")) <= 14:
        cell = cell.replace(" ", "")
    if not _CODES.fullmatch(cell):
        return list(barcodes_in(cell, "").gtins)
    codes = re.findall("[0-9]+", cell)
    keys = [key_of(code, ()) for code in codes if len(set(code.lstrip("0"))) > 1]
    return [key for key in keys if not isinstance(key, Skip)]


def _batch_of(cells: list[str]) -> Batch:
    """The lots as they are written, and the dates that follow them."""
    days: list[datetime.date] = []
    lots, lacks_a_start = [], False
    for place, cell in enumerate(cells):
        if place and _DAY.fullmatch(cell) and (day := day_of(cell)):
            lacks_a_start |= not days and place > 1 and not cells[place - 1]
            days.append(day)
        elif cell and not _KIND_OF_DATE.fullmatch(folded(cell)):
            lots.append(cell)
    written = text_of(", ".join(lots), LONGEST_TEXT)
    first, last = min(days, default=None), max(days, default=None)
    if first != last:
        return Batch(written, first, last)
    return Batch(written, last=last) if lacks_a_start else Batch(written, first)


KIND = Export(
    Source.RAPPEL_CONSO,
    "RappelConso",
    "Contains recalls from RappelConso (https://rappel.conso.gouv.fr), by France's DGCCRF, under "
    "the Licence Ouverte 2.0.",
    _recognises,
    _read,
    downloads={
        "rappelconso": (
            "https://data.economie.gouv.fr/api/explore/v2.1/catalog/datasets/"
            "rappelconso-v2-gtin-espaces/exports/json",
        )
    },
    offer=Offer("rappelconso", 50, Topic.RECALLS, "FR"),
)
