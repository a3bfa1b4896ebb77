"""openFDA's food enforcement reports, as JSON or as the zip that holds it."""

from collections.abc import Iterator
from typing import Any

from device.data.catalog.product import Source
from device.data.languages import ENGLISH
from device.data.recalls.recall import Notice, Recall
from device.sources.common.reading import ExportReader
from device.sources.common.tally import ExportError, Skip, Unused
from device.sources.kinds import Export, Offer, Topic, UnknownFile
from device.sources.recalls.barcodes_in_text import barcodes_in
from device.sources.recalls.notices import (
    LONGEST_LOTS,
    LONGEST_TEXT,
    counted,
    day_of,
    number_of,
    text_of,
)

_SIGNATURE_KEYS = (b'"recall_number"', b'"reason_for_recall"', b'"recalling_firm"', b'"code_info"')
# "Completed" means only that the firm has got back what it could. The FDA has yet to close it.
_CLOSED = "terminated"
_OTHER_TEXTS = ("reason_for_recall", "product_quantity", "distribution_pattern")


def _is_report(opening: bytes) -> bool:
    is_json = opening.lstrip().startswith((b"{", b"["))
    return is_json and any(key in opening for key in _SIGNATURE_KEYS)


def _recognises(file: UnknownFile) -> bool:
    return file.is_or_zips(_is_report)


def _read(reading: ExportReader) -> Iterator[Notice]:
    tally = reading.tally
    for place, report in reading.json_records(_is_report):
        if not isinstance(report, dict) or "product_description" not in report:
            tally.skip(Skip.MALFORMED, place)
            continue
        if (kind := text_of(report.get("product_type")).lower()) in ("drugs", "devices"):
            cause = f"it holds openFDA's recalls of {kind}; use the food enforcement reports"
            raise ExportError(f"cannot import {reading.path}: {cause}")
        identity = report["product_description"], report.get("recall_initiation_date")
        number = number_of(report.get("recall_number"), *identity)
        if text_of(report.get("status")).lower() == _CLOSED:
            tally.skip(Unused.CLOSED, place)
            yield Notice(number)
        else:
            yield from counted([_notice(number, report)], place, tally)


def _notice(number: str, report: dict[str, Any]) -> Notice:
    description, lots = text_of(report["product_description"]), text_of(report.get("code_info"))
    lots = f"{lots} {text_of(report.get('more_code_info'))}".strip()
    recall = Recall(
        day_of(report.get("recall_initiation_date")) or day_of(report.get("report_date")),
        text_of(report.get("reason_for_recall"), LONGEST_TEXT),
        text_of(description, LONGEST_TEXT),
        ENGLISH,
        batch_text=text_of(lots, LONGEST_LOTS),
    )
    others = [text_of(report.get(name)) for name in _OTHER_TEXTS]
    if isinstance(extra := report.get("openfda"), dict) and isinstance(extra.get("upc"), list):
        others += [f"UPC {text_of(code)}" for code in extra["upc"]]
    return Notice(number, recall, *barcodes_in(description, lots, *others))


KIND = Export(
    Source.FDA_RECALLS,
    "openFDA",
    "Contains recalls from openFDA (https://open.fda.gov), under CC0 1.0. The FDA does not "
    "validate them, and a recall may be missing or out of date.",
    _recognises,
    _read,
    downloads={
        "fda-recalls": (
            "https://download.open.fda.gov/food/enforcement/food-enforcement-0001-of-0001.json.zip",
        )
    },
    offer=Offer("fda-recalls", 6, Topic.RECALLS, "US"),
)
