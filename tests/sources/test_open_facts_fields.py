"""Quoting, languages, tags and sizes in the two exports of Open Food Facts."""

import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from device.data.catalog import tag_numbers
from device.data.catalog.lookup import Catalog
from device.sources.food.servings import pack_size
from device.sources.formats import parallel
from device.sources.formats.quoting import quoted_cells, whole_rows
from tests.support.commands import blade_here
from tests.support.exports import OPEN_FACTS_COLUMNS, open_facts_csv, open_facts_jsonl, save
from tests.support.pictures import BEANS, with_check

PLAIN_NAMES = ['Pizza 12" thin', '"Bo Kho" stew', '"Lone opening', "Plain", '12"', '"Whole"']
BROKEN_NAMES = ["A\ttab", "Two\nlines", 'All\t"three"\n\nat once', '"\n', "9521234500018\t\n"]


@pytest.fixture
def imported(tmp_path, data_dir):
    def records(content, *codes):
        report = blade_here("products", "import", save(tmp_path / "export", content)).stdout
        catalog = Catalog(data_dir)
        return report, [catalog.imported.records(code.zfill(14))[0] for code in codes]

    return records


def rows_named(names):
    return [
        {"code": with_check(f"952{n:09}"), "product_name": name, "brands": f"Brand {n}"}
        | {"quantity": '9"', "other": name}
        for n, name in enumerate(names)
    ]


def written(rows, quoting=csv.QUOTE_MINIMAL):
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n", quoting=quoting).writerows(rows)
    return text.getvalue().encode()


def quoted_csv(*products, quoting=csv.QUOTE_MINIMAL):
    rows = ([each.get(name, "") for name in OPEN_FACTS_COLUMNS] for each in products)
    return written([OPEN_FACTS_COLUMNS, *rows], quoting)


@pytest.mark.parametrize(
    ("write", "names"),
    [
        (open_facts_csv, PLAIN_NAMES),
        (quoted_csv, PLAIN_NAMES + BROKEN_NAMES),
        (lambda *rows: quoted_csv(*rows, quoting=csv.QUOTE_ALL), PLAIN_NAMES + BROKEN_NAMES),
    ],
)
def test_names_survive_with_quoting_and_without(imported, write, names):
    rows = rows_named(names)
    report, records = imported(write(*rows), *(row["code"] for row in rows))
    assert "Rows skipped: 0" in report
    assert [(each.name, each.brand, each.size) for each in records] == [
        (row["product_name"].strip(), row["brands"], '9"') for row in rows
    ]


def test_line_breaks_keep_the_numbering_and_cross_blocks(imported, monkeypatch):
    monkeypatch.setattr(parallel, "BLOCK_BYTES", 300)
    rows = rows_named(["Two\nlines"] * 20)
    report, (last,) = imported(quoted_csv(*rows, {"code": "abc", "brands": "A"}), rows[-1]["code"])
    assert "imported: 20. Rows skipped: 1" in report
    assert "first on line 62 " in report
    assert last.name == "Two\nlines"


def test_a_row_cut_off_inside_a_quotation_swallows_no_other(imported):
    header, *rows = open_facts_csv(*rows_named(['12"', "Plain"])).splitlines(keepends=True)
    cut = f'{BEANS}\t\t\t"Cut off\n'.encode()
    report, _ = imported(b"".join([header, cut, *rows, cut]))
    assert "imported: 2. Rows skipped: 2" in report


@given(st.lists(st.lists(st.text('a"\t\n', max_size=5), min_size=3, max_size=3), max_size=5))
def test_whatever_a_csv_writer_wrote_is_read_back(texts):
    rows = [["123", *cells] for cells in texts]
    joined = whole_rows(io.BytesIO(written(rows)), 4)
    assert [quoted_cells(row, 4) for row in joined if row] == rows


@pytest.mark.parametrize(
    ("fields", "name", "language", "others"),
    [
        ({"product_name": "Milk"}, "Milk", "", ""),
        ({"product_name": "Lait", "lang": "fr"}, "Lait", "fr", ""),
        ({"product_name": "Lait", "lang": "en", "product_name_fr": "Lait"}, "Lait", "fr", ""),
        ({"product_name_de": "Milch", "product_name_pl": "Mleko"}, "Milch", "de", ""),
        ({"product_name_pl": "Mleko", "languages_codes": {"pl": 1}}, "Mleko", "pl", ""),
        ({"product_name_xx": "Oreo", "product_name_en": "null"}, "Oreo", "", ""),
        ({"product_name_en": "Milk", "product_name_nl": "Melk\n1"}, "Milk", "en", "nl:Melk 1"),
        ({"generic_name": "Drink", "product_name_it": "Latte"}, "Latte", "it", ""),
    ],
)
def test_names_and_their_languages(imported, fields, name, language, others):
    _, (record,) = imported(open_facts_jsonl({"code": BEANS} | fields), BEANS)
    assert (record.name, record.name_language, record.other_names) == (name, language, others)


@pytest.mark.parametrize(
    ("fields", "text", "language"),
    [
        ({"ingredients_text": "milk"}, "milk", ""),
        ({"ingredients_text": "mleko", "lang": "pl"}, "mleko", "pl"),
        ({"ingredients_text": "mleko", "lang": "pl", "ingredients_text_fr": "lait"}, "lait", "fr"),
        ({"ingredients_text": "melk", "lang": "nl", "ingredients_text_fr": "lait"}, "melk", "nl"),
        ({"product_name": "Drink", "ingredients_text_sv": "mjölk"}, "mjölk", "sv"),
    ],
)
def test_ingredients_in_a_known_language_are_preferred(imported, fields, text, language):
    _, (record,) = imported(open_facts_jsonl({"code": BEANS} | fields), BEANS)
    assert (record.ingredients, record.ingredients_language) == (text, language)


def test_a_csv_with_columns_for_languages(imported):
    header = "code", "creator", "product_name", "product_name_fr", "ingredients_text_de"
    _, (record,) = imported(written([header, (BEANS, "", "", "Lait", "Milch")]), BEANS)
    assert (record.name, record.name_language, record.ingredients) == ("Lait", "fr", "Milch")


@pytest.mark.parametrize("most_tags", [2, 100])
def test_tags_come_back_whole_from_both_exports(imported, data_dir, monkeypatch, most_tags):
    monkeypatch.setattr(tag_numbers, "MAX_TAGS", most_tags)
    first = ["en:milk", "fr:" + "très-long-" * 9, "en:dairy", "en:salt"]
    second = ["en:egg", "en:salt", "en:milk"]
    row = {"code": BEANS, "product_name": "Flan"}
    imported(open_facts_csv(row | {"ingredients_tags": ",".join(first)}))
    imported(open_facts_jsonl(row | {"ingredients_tags": second}))
    records = Catalog(data_dir).imported.records("0" + BEANS)
    assert [each.ingredient_tags.split(",") for each in records] == [second, first]


@pytest.mark.parametrize(
    ("quantity", "serving", "country", "is_kept"),
    [
        ("1 L", "1 cup (250 ml)", "united-states", True),
        ("1 kg", "1 portion (30 g)", "france", True),
        ("2 lb", "2 tbsp (32 g)", "united-states", True),
        ("12 oz", "12 chips (28 g)", "united-states", True),
        ("6 x 125 g", "6 spoons", "france", True),
        ("30 g", "100 g", "france", True),
        ("28 g", "1 serving (28.349 g)", "france", False),
        ("240 ml", "240g", "united-states", False),
        ("8 fl oz", "8 OZA (240 ml)", "united-states", False),
        ("30 g", "30", "france", False),
        ("6 g", "56.699g", "united-states", False),
    ],
)
def test_a_size_is_dropped_only_if_it_is_a_serving(quantity, serving, country, is_kept):
    assert pack_size(quantity, serving, [country]) == (quantity if is_kept else "")
