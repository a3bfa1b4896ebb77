"""Importing recalls, and finding the barcodes in them."""

import csv
import datetime
import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from device.data.catalog.lookup import Catalog
from device.data.reads import PackDate
from device.data.recalls import store
from device.data.recalls.matching import RecallVerdict, best_fit
from device.data.storage.database import Database
from device.sources import all_exports
from device.sources.formats.json_records import records_in
from device.sources.recalls.barcodes_in_text import barcodes_in
from device.sources.updating import plan_for, update
from tests.support.commands import assert_refused, blade_here
from tests.support.exports import open_facts_csv, save_zip
from tests.support.fakes.publisher import publishing
from tests.support.pictures import BEANS, SOUP
from tests.support.registers import (
    CIP,
    bdpm_files,
    checked,
    fda_json,
    fda_report,
    fiche,
    imported,
    shown,
)

UPC, OTHER = checked("01234567890"), checked("81234567891")
WARNING = "Warning: some batches were recalled on 1 March 2026."
REPORT = fda_report(f"Jalapeño dip, UPC {UPC}")
PACKS = [BEANS, "a1", "date limite de consommation", "2026-04-01", "2026-04-09"]
PACKS += [f"|{SOUP}", "tous les lots", "non concerné"]


def found(description, lots=""):
    return [[gtin[2:] for gtin in each] for each in barcodes_in(description, lots)]


@pytest.mark.parametrize(
    "written",
    [
        *("UPC 012345678905", "UPC#012345678905.", "upc012345678905", "U.P.C. 0 12345 67890 5"),
        *("Dip, 0-12345-67890-5 6/34 oz", "Bar code 0.12345-67890.5", "UPC 012345 678905"),
        *("GTIN 00012345678905", "(01)00012345678905(10)812345678918", "Dip (012345678905)"),
        *("UPC: 12345678905", "UPC 012345678905 12 oz", "UPC/SKU 012345678905 / 301290"),
        *("Lot 12, UPC 0 12345 67890 5, call 1-800-555-0100", "Lot 12; dip 0 12345 67890 5"),
    ],
)
def test_the_spellings_of_a_barcode(written):
    assert found(written)[0] == [UPC]


@pytest.mark.parametrize("between", [" ", ", ", "/", " and ", "\n", "; 8 oz "])
@pytest.mark.parametrize("shape", ["{}{}{}{}", "{} {} {} {}", "{}-{}-{}-{}"])
def test_several_in_a_row(between, shape):
    first, second = (shape.format(c[0], c[1:6], c[6:11], c[11]) for c in (UPC, OTHER))
    assert found("", f"UPCs: {first}{between}{second}") == [[UPC, OTHER], []]


@pytest.mark.parametrize(
    ("description", "lots"),
    [
        ("Dip", f"{UPC} 812345678919"),
        ("Dip", f"Lot numbers: 123, {UPC}"),
        ("Dip", "Lot 0 12345 67890 5"),
        (f"Dip, lot code {UPC}", ""),
        (f"Dip, batch #{UPC}", ""),
        ("Dip", f"UPC: none, lot {UPC}"),
        ("Dip", f"No UPC, lot {UPC}"),
        ("Dip, UPC 800-555-0100", ""),
        ("Dip, UPC on the back. Acme, 8005550100", ""),
        ("Dip, item 1234567890", ""),
        (f"Dip AB{UPC}, {UPC}CD, 9{UPC}99", ""),
        ("UPC 012345678906", ""),
        ("UPC 000000000000", ""),
        (f"UPC {checked('21234500000')}", ""),
    ],
)
def test_no_code_is_made_of_another_number(description, lots):
    assert found(description, lots) == [[], []]


@pytest.mark.parametrize(
    "written", ["12345-67890", "0 12345 67890", "0001234567890", "12345 67890 05 oz"]
)
def test_a_code_with_digits_missing_is_only_a_likeness(written):
    whole, partial = found(f"UPC {written}")
    assert (whole, UPC in partial) == ([], True)


@pytest.mark.parametrize(
    ("description", "lots"),
    [
        *(("Dip", f"UPC {OTHER} Lot 4711{gap}{UPC} Lot 4712") for gap in ("; ", ", ", " ", "\n")),
        ("Dip", f"UPC {OTHER} best by 4/9/26; {UPC} best by 5/9/26"),
        ("Dip", f"UPC {OTHER}, lots 1 and 2. Large tub {UPC}"),
        *(("Dip", f"UPC: {UPC}{glued}") for glued in ("Lot: 4711", "LOT4711", "KEEP COLD", OTHER)),
        *((f"{glued}{UPC}", "") for glued in ("Dip16ozUPC", "DIPUPC", "Salsa", "EAN 13 0")),
        ("Dip", f"0100{UPC}172604091047"),
        ("UPC 0\t12345\n67890   5", ""),
        ("Dip, 012345 67890 5", ""),
    ],
)
def test_a_code_is_found_after_a_lot_or_glued_to_a_word(description, lots):
    assert UPC in found(description, lots)[0]


@pytest.mark.parametrize(
    ("description", "lots"),
    [
        ("Dip", UPC),
        ("UPC 12345-67880 12345-67890", ""),
        ("UPC 12345-67880, 67890", ""),
        ("UPC 1234567880; 15 lb 1234567890", ""),
        (f"UPC {UPC}12oz", ""),
        (f"Case, GTIN {checked('1001234567890')}", ""),
    ],
)
def test_a_code_that_is_not_given_exactly_is_a_likeness(description, lots):
    whole, partial = found(description, lots)
    assert (UPC in whole, UPC in partial) == (False, True)


@pytest.mark.parametrize("lots", [f"Lots {OTHER}; {UPC}", f"Lot {UPC} Lot 7", f"Lots 12, {UPC}"])
def test_lots_stay_lots_beside_a_barcode(lots):
    assert found(f"UPC {BEANS}", lots) == [[BEANS[1:]], []]


@pytest.mark.parametrize("ndc", ["12345-678-90", "1234-5678-91, 1234-5678-90", "01234-5678-90"])
def test_a_national_drug_code_gives_its_upc(ndc):
    assert checked("31234567890") in found(f"Tablets, NDC# {ndc}")[0]
    assert found(f"Tablets, lot {ndc}") == [[], []]


def test_a_named_code_is_found_in_any_field(tmp_path):
    report = fda_report("Dip", reason_for_recall=f"Tubs with UPC {UPC} leak.")
    imported(tmp_path / "a", fda_json(report | {"openfda": {"upc": [OTHER]}}))
    french = fiche([f"EAN : {SOUP}", "a1"], modeles_ou_references=f"code-barres {BEANS}")
    imported(tmp_path / "b", json.dumps([french]))
    assert all(WARNING in shown(code) for code in (UPC, OTHER, SOUP, BEANS))


CODES = [checked(f"301{number:09}") for number in range(1000, 1600)]
LOTS = [f"lot{number}" for number in range(600)]


@pytest.mark.parametrize(
    "text",
    [
        json.dumps([fiche("|".join([*(f"{code}$L" for code in CODES), *LOTS]))]),
        json.dumps([fiche("|".join(CODES), motif_rappel="listéria " * 200)]),
        json.dumps([fiche("$".join([" ".join(CODES), " ".join(LOTS)]))]),
        fda_json(fda_report("UPC " + ", ".join(code[3:] for code in CODES), " ".join(LOTS))),
    ],
    ids=["shared lots", "long reason", "codes in one cell", "FDA"],
)
def test_a_notice_takes_disk_in_proportion_to_its_size(tmp_path, data_dir, text):
    imported(tmp_path / "export", text)
    assert (data_dir / "recalls.sqlite3").stat().st_size < 50_000 + 10 * len(text)


def verdict_on_beans(data_dir, lot, day=None):
    pack_date = day and PackDate(datetime.date.fromisoformat(day), True)
    return best_fit(Catalog(data_dir).recalls.of("0" + BEANS), lot, pack_date)[1]


@pytest.mark.parametrize(
    ("packs", "fields", "verdict"),
    [
        ("$$date limite de consommation$2026-04-09$", {}, RecallVerdict.OTHER_DATE),
        ("$$date limite de consommation$$2026-04-09", {}, RecallVerdict.UNKNOWN),
        ("$$date de fabrication$2026-04-09$", {}, RecallVerdict.UNKNOWN),
        ("$a1", {}, RecallVerdict.OTHER_LOT),
        ("$a1|3010000000007$b2", {}, RecallVerdict.UNKNOWN),
        ("$a1", {"informations_complementaires": "et les lots suivants"}, RecallVerdict.UNKNOWN),
    ],
)
def test_what_a_french_notice_can_rule_out(tmp_path, data_dir, packs, fields, verdict):
    imported(tmp_path / "export", json.dumps([fiche(BEANS + packs, **fields)]))
    assert verdict_on_beans(data_dir, "b2", "2026-04-01") is verdict


def test_nothing_is_ruled_out_if_a_code_has_more_recalls_than_are_read(tmp_path, data_dir):
    lots = [f"Lot {number}" for number in range(100, 101 + store.MAX_PER_CODE)]
    reports = [fda_report(f"UPC {BEANS}", lot, recall_number=lot) for lot in lots]
    imported(tmp_path / "export", fda_json(*reports))
    assert verdict_on_beans(data_dir, "999") is RecallVerdict.UNKNOWN


def test_recalls_in_the_first_format_get_todays_verdicts_and_outlast_an_import(tmp_path, data_dir):
    stored = b'{"batches":[{"first":"2026-04-09","last":"2026-04-09"}]}'
    first_format = Database(data_dir / "recalls.sqlite3", "", [store._FORMAT_1])
    with first_format.writing() as connection:
        connection.execute("INSERT INTO recalls VALUES (1, 101, '7', 1, '', ?)", [stored])
        connection.execute("INSERT INTO codes VALUES (?, 1, 0)", [int(BEANS)])
    for _ in range(2):
        verdicts = [verdict_on_beans(data_dir, "", f"2026-04-{day}") for day in ("01", "09", "20")]
        assert verdicts == [RecallVerdict.UNKNOWN, RecallVerdict.DATE, RecallVerdict.OTHER_DATE]
        imported(tmp_path / "a", fda_json(REPORT))


@given(st.text("0123456789 -/.,UPClot()\n", max_size=60))
def test_any_text_gives_only_codes_that_check(text):
    assert all(gtin == checked(gtin[:13]) for each in barcodes_in(text, text) for gtin in each)


@pytest.mark.parametrize("size", [1, 3, 1000])
def test_json_is_read_wherever_its_pieces_end(size):
    records = [{"a": 'é\\"]}', "b": [1.5e10, None, True]}, 12345, {}]
    for text in (json.dumps(records), json.dumps({"total": 123, "results": records, "z": 1})):
        pieces = [text[at : at + size] for at in range(0, len(text), size)]
        assert list(records_in(iter(pieces))) == records
        with pytest.raises(EOFError):
            list(records_in(iter([text[:-1]])))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("zipped", [False, True])
def test_a_recall_is_announced_though_the_catalog_lacks_the_product(tmp_path, encoding, zipped):
    path, content = tmp_path / "file", fda_json(REPORT).replace("\n", "\r\n").encode(encoding)
    if zipped:
        save_zip(path, {"food-enforcement-0001-of-0001.json": content})
    else:
        path.write_bytes(content)
    assert imported(path).startswith("Recalls imported: 1.")
    answer, lots, number = shown(UPC, "--details").splitlines()
    assert answer.startswith(f"{WARNING} Possible Salmonella. Unknown product")
    assert lots.startswith("Recalled lots: Lot 4 7 1 1 A. Reason: Possible Salmonella.")
    assert "Jalapeño dip" in lots
    assert number.endswith("Data from openFDA.")
    assert "openFDA" in blade_here("products", "credits").stdout


def test_a_newer_import_closes_a_recall_and_leaves_the_others(tmp_path, monkeypatch):
    other = fda_report(f"UPC {OTHER}", recall_number="F-0002-2026", status="Completed")
    imported(tmp_path / "a", fda_json(REPORT, other))
    imported(tmp_path / "b", json.dumps([fiche(PACKS)]))
    closing = fda_json(REPORT | {"status": "Terminated"})
    imported(tmp_path / "c", closing)
    assert [WARNING in shown(code) for code in (UPC, OTHER, BEANS)] == [False, True, True]
    monkeypatch.setattr(store, "WHOLE_EDITION", 1)
    imported(tmp_path / "c", closing)
    assert [WARNING in shown(code) for code in (UPC, OTHER, BEANS)] == [False, False, True]


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: text[:-20], "cut short"),
        (lambda text: text.replace('"Terminated"', "Terminated"), "damaged on line 10"),
        (lambda text: text.replace('"Food"', '"Drugs"'), "recalls of drugs"),
    ],
)
def test_a_bad_file_names_the_cause_and_changes_nothing(tmp_path, spoil, cause):
    imported(tmp_path / "a", fda_json(REPORT))
    (tmp_path / "b").write_text(spoil(fda_json(REPORT | {"status": "Terminated"}, REPORT)))
    assert_refused(blade_here("products", "import", tmp_path / "b"), cause)
    assert WARNING in shown(UPC)


def as_csv(record, joint, labels=None):
    text = io.StringIO()
    packs = joint.join(record["identification_produits"])
    row = record | {"identification_produits": packs}
    csv.writer(text, delimiter=";").writerows([labels or row, row.values()])
    return "\ufeff" + text.getvalue()


LABELS = [
    *("Numéro de la fiche", "Libellé", "Nom de la marque du produit", "Motif du rappel"),
    *("Date de publication", "Date de fin de la procédure de rappel"),
    "Identification des produits",
]


@pytest.mark.parametrize(
    "text",
    [
        json.dumps([fiche(PACKS)]),
        json.dumps({"total_count": 1, "results": [fiche("$".join(PACKS), gtin=int(BEANS))]}),
        json.dumps(fiche([each.lstrip("|") for each in PACKS])),
        as_csv(fiche(PACKS), "$"),
        as_csv(fiche(PACKS), ",", LABELS),
    ],
)
def test_each_french_product_has_its_own_lots(tmp_path, text):
    imported(tmp_path / "export", text)
    answer, lots, _ = shown(BEANS, "--details").splitlines()
    assert answer.startswith(f"{WARNING} Présence de listéria.")
    assert lots.startswith("Recalled lots: a1, dated from 1 April 2026 to 9 April 2026. Reason")
    assert shown(SOUP).startswith("Warning: all batches were recalled")


def test_a_french_lot_is_never_a_code_and_an_ended_recall_is_closed(tmp_path):
    ended = fiche([SOUP, "1"], numero_fiche="2", date_publication="2021-01-01")
    ended["date_de_fin_de_la_procedure_de_rappel"] = "2021-02-01"
    lots = [fiche(["", BEANS, "non concerné"]), fiche([UPC, BEANS], numero_fiche="3"), ended]
    imported(tmp_path / "export", json.dumps(lots))
    assert ["recalled" in shown(code) for code in (BEANS, SOUP, UPC)] == [False, False, True]


def test_recalls_outlast_a_damaged_catalog_and_go_with_fresh(tmp_path, data_dir):
    imported(tmp_path / "a", fda_json(REPORT))
    (data_dir / "imported.sqlite3").write_bytes(b"damaged" * 1000)
    entry = Catalog(data_dir).look_up("00" + UPC)
    assert (len(entry.recalls), len(entry.faults)) == (1, 1)
    (tmp_path / "food").write_bytes(open_facts_csv({"code": UPC, "product_name": "Dip"}))
    blade_here("products", "import", tmp_path / "food", "--fresh")
    assert shown(UPC) == "Dip."


@pytest.mark.parametrize(
    ("country", "books", "names"),
    [
        ("United States", False, ["fda-recalls", "ndc", "food"]),
        ("fr", False, ["bdpm", "rappelconso", "food"]),
        ("DE", True, ["food", "books"]),
        (None, False, ["food"]),
    ],
)
def test_what_a_country_downloads(country, books, names):
    assert [offer.name for offer in plan_for(country, books)] == names


def test_medicines_and_recalls_are_downloaded_whatever_the_country(data_dir, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    kinds = {name: kind for kind in all_exports() for name in kind.downloads}
    with publishing() as first, publishing() as second:
        (one, first.content), (two, second.content) = (
            (name, text.encode()) for name, text in bdpm_files().items()
        )
        addresses = f"{first.url}/{one}", f"{second.url}/{two}"
        monkeypatch.setitem(kinds["bdpm"].downloads, "bdpm", addresses)
        monkeypatch.setitem(kinds["rappelconso"].downloads, "rappelconso", (first.url,))
        assert update("bdpm", data_dir, "GB") == 1
        first.content = json.dumps([fiche([CIP, "a1"])]).encode()
        assert update("rappelconso", data_dir, "GB") == 1
    assert shown(CIP).startswith(f"{WARNING} Présence de listéria. Démol 0.5 milligrams")
    assert len(Catalog(data_dir).import_times()) == 2


def test_the_real_sample(product_samples):
    report = imported(product_samples / "openfda-food-recalls.json")
    assert "Skipped 465: the recall is closed" in report
    assert shown("632687615989").startswith("Warning: some batches were recalled on 8 August 2016.")
    assert shown("635349000390").startswith("Unknown product")
