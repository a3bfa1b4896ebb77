"""A recording carries the recalls and the lot that its answers depended on."""

import datetime
from dataclasses import replace
from itertools import islice

from blade_core import Region
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Source
from device.data.reads import Code
from device.data.recalls.recall import Batch, Notice, Recall
from device.replay import playback, records, translate
from device.replay.recording import Recording
from device.replay.tap import Tap
from tests.support.handheld import Handheld
from tests.support.registers import NDC, drug, imported, ndc_files, save_folder, upc_of

GTIN = "00" + upc_of(NDC)
DAY = datetime.date(2021, 3, 1)


def test_the_replayed_catalog_finds_what_the_scanners_did(tmp_path, data_dir):
    imported(save_folder(tmp_path / "ndc", ndc_files(drug())))
    catalog, tap = Catalog(data_dir), Tap()
    sure = Notice("1", Recall(DAY, "Verre", batches=(Batch("a1", DAY),), ends=DAY), (GTIN,))
    likely = Notice("2", Recall(DAY, "Lead", batch_text="Lot 7"), (), (GTIN,))
    catalog.recalls.import_records([sure], Source.RAPPEL_CONSO, "")
    catalog.recalls.import_records([likely], Source.FDA_RECALLS, "")
    catalog.on_records, chunks = tap.products, tap.open()
    tap.begin(Handheld(data_dir).state, "default", DAY, False)
    entry = catalog.look_up(GTIN)
    catalog.look_up(GTIN)
    tap.tick(1)
    (path := tmp_path / "a.blade").write_bytes(b"".join(islice(chunks, 9)))
    (folder := tmp_path / "replay").mkdir()
    assert len(entry.recalls) == 2
    assert playback._restore(Recording(path), folder).catalog.look_up(GTIN) == entry


def test_a_lot_is_recorded():
    code = Code("GS1 DataMatrix", "", GTIN, Region((0, 0), (1, 0), 1), lot="A1")
    replayed = translate.decoded(records.DecodeRecord(0, 0, translate._read_record(code))).read
    assert replace(replayed, region=code.region) == code
