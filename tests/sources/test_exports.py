import gzip
import os
import resource
import subprocess

import pytest

from bench.live.running import BLADE
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Product
from device.sources.common.screening import key_of
from device.sources.common.tally import Skip
from device.sources.formats import lines, parallel
from tests.support.commands import assert_refused, blade, blade_here, wait_until
from tests.support.exports import open_facts_csv, open_facts_jsonl, save, save_zip, usda_files
from tests.support.pictures import BEANS, SOUP, with_check

A_CAN = {
    "code": BEANS,
    "product_name": 'Beans "Bo Kho"\u2028style',
    "brands": "Acme,  Acme Holdings",
    "quantity": "400 g",
    "countries_tags": "en:france,en:united-kingdom",
    "last_modified_t": 2000,
}
SAYS_CAN = 'Acme, Beans "Bo Kho" style, 400 grams.\n'
A_SOUP = {"code": SOUP, "product_name": "Soup", "countries_tags": "en:united-states"}


def import_(path, *options):
    return blade_here("products", "import", path, *options)


def show(code, *options):
    return blade_here("products", "show", code, *options).stdout


def many(count):
    codes = (with_check(f"952{number:09}") for number in range(count))
    return [
        {"code": code, "product_name": "Filler", "ingredients_text": code * 30} for code in codes
    ]


@pytest.mark.parametrize("name", ["a.csv", "a.gz"])
@pytest.mark.parametrize("write", [open_facts_csv, open_facts_jsonl])
def test_open_facts_is_recognised_by_its_content(tmp_path, name, write):
    result = import_(save(tmp_path / name, write(A_CAN, A_SOUP)))
    assert result.stdout.startswith("Products imported: 2. Rows skipped: 0.\n")
    assert "Open Database License" in result.stdout
    assert "Open Database License" in blade_here("products", "credits").stdout
    assert show(BEANS) == SAYS_CAN


@pytest.mark.parametrize(("write", "line"), [(open_facts_csv, 302), (open_facts_jsonl, 301)])
def test_a_large_export_gives_the_same_through_the_second_process(
    tmp_path, monkeypatch, write, line
):
    monkeypatch.setattr(parallel, "BLOCK_BYTES", 5000)
    rows = [*many(300), A_SOUP | {"code": "abc"}, A_CAN, *many(100), A_SOUP | {"code": "def"}]
    report = import_(save(tmp_path / "a.gz", write(*rows))).stdout
    assert "Products imported: 301. Rows skipped: 102." in report
    assert f"Skipped 2: {Skip.NOT_A_CODE}, first on line {line} ('abc')" in report
    assert show(BEANS) == SAYS_CAN


def test_the_longest_line_fits_the_second_process(tmp_path, monkeypatch):
    monkeypatch.setattr(parallel, "BLOCK_BYTES", 5000)
    longest = open_facts_jsonl(A_CAN).strip().ljust(lines.MAX_LINE_MB * 2**20)
    import_(save(tmp_path / "a", open_facts_jsonl(*many(300)) + longest))
    assert show(BEANS) == SAYS_CAN


def test_an_export_saved_again_on_windows(tmp_path):
    content = b"\xef\xbb\xbf" + open_facts_csv(A_CAN).replace(b"\n", b"\r\n") + b"\r\n"
    assert "Rows skipped: 0" in import_(save(tmp_path / "a.csv", content)).stdout
    assert show(BEANS) == SAYS_CAN


def test_what_is_skipped_is_reported_with_its_reason(tmp_path):
    rows = [
        A_CAN,
        A_CAN | {"product_name": "Older", "last_modified_t": 1000},
        A_SOUP | {"code": SOUP[:-1] + "0"},
        A_SOUP | {"code": with_check("200123400000")},
        A_SOUP | {"code": "abc"},
        A_SOUP | {"product_name": ""},
        A_SOUP | {"product_name": "A tab\tshifts the columns"},
        A_SOUP | {"ingredients_text": "x" * 40_000},
    ]
    report = import_(save(tmp_path / "a.csv", open_facts_csv(*rows))).stdout
    assert "Products imported: 1. Rows skipped: 7." in report
    for reason in set(Skip) - {Skip.OTHER_COUNTRY}:
        assert f"Skipped 1: {reason}" in report
    assert f"check digit, first on line 4 ('{SOUP[:-1]}0')" in report
    assert show(BEANS) == SAYS_CAN


@pytest.mark.parametrize("country", ["UK", "gb", "United Kingdom", "en:france", "Japan, FR"])
def test_filtering_by_country(tmp_path, country):
    report = import_(save(tmp_path / "a.csv", open_facts_csv(A_CAN, A_SOUP)), "--country", country)
    assert f"Skipped 1: {Skip.OTHER_COUNTRY}" in report.stdout
    assert (show(BEANS), show(SOUP)[:7]) == (SAYS_CAN, "Unknown")


def test_a_country_that_is_mistyped_or_matches_nothing(tmp_path):
    path = save(tmp_path / "a.csv", open_facts_csv(A_CAN))
    assert_refused(import_(path, "--country", "Frnace"), "no country 'Frnace'")
    assert_refused(import_(path, "--country", "Japan"), Skip.OTHER_COUNTRY)


@pytest.mark.parametrize(
    ("code", "sold_in", "key"),
    [
        ("12345000065", "france", "00012345000065"),
        ("0012345000065", "france", "00012345000065"),
        ("1234565", "united-states", "00012345000065"),
        ("01234565", "france", Skip.STORE_CODE),  # It is a shop's EAN-8 as well as a UPC-E.
        ("01234531", "france", "00012300000451"),
        ("95212340", "france", "00000095212340"),
        ("00000758", "united-states", Skip.STORE_CODE),
        (with_check("1952123450001"), "france", with_check("1952123450001")),
    ],
)
def test_one_product_has_one_key(code, sold_in, key):
    assert key_of(code, [sold_in]) == key


def test_both_nutrition_layouts_and_odd_types_in_jsonl(tmp_path):
    values = {"energy-kcal": {"value": 617}, "salt": {"value": 9, "source": "estimate"}}
    new = A_CAN | {"nutrition": {"aggregated_set": {"nutrients": values}}, "quantity": 4}
    old = A_SOUP | {"nutriments": {"salt_100g": "0.5"}, "allergens_tags": ["en:celery", None]}
    content = open_facts_jsonl(new, old, [], {"code": None}) + b'{"code": "95'
    assert "imported: 2. Rows skipped: 3" in import_(save(tmp_path / "a", content)).stdout
    assert "millilitres: 617 calories.\n" in show(BEANS, "--details")
    assert "millilitres: salt 0.5 grams.\n" in show(SOUP, "--details")
    assert "Allergens listed: celery." in show(SOUP, "--details")


def test_a_serving_is_not_spoken_as_the_size_of_the_pack(tmp_path):
    rows = (
        A_CAN | {"serving_size": "200 g"},
        A_SOUP | {"quantity": "28 g", "serving_size": "28.35g"},
    )
    import_(save(tmp_path / "a.csv", open_facts_csv(*rows)))
    assert (show(BEANS), show(SOUP)) == (SAYS_CAN, "Soup.\n")


@pytest.mark.parametrize("packed", [True, False])
def test_usda_joins_its_files_and_takes_the_latest_revision(tmp_path, packed):
    oil = {"brand_owner": "Holdings Inc.", "brand_name": "ACME", "package_weight": "16 ONZ"}
    files = usda_files(
        oil
        | {"fdc_id": 5, "gtin_upc": "12345000065", "available_date": "2021-01-01"}
        | {"description": "CORN OIL, CORN", "nutrients": {1008: 800, 1093: 400, 1: 2}},
        oil
        | {"fdc_id": 9, "gtin_upc": "00012345000065", "available_date": "2020-01-01"}
        | {"description": "OLD NAME"},
        oil | {"fdc_id": 7, "gtin_upc": with_check("952123450"), "description": "LOST DIGITS"},
    )
    folder = tmp_path / "usda"
    folder.mkdir()
    for name, text in files.items():
        (folder / name).write_text(text)
    report = import_(save_zip(tmp_path / "a.zip", files, "dated/") if packed else folder).stdout
    assert "Products imported: 1. Rows skipped: 2." in report
    assert show("01234565") == "Acme, Corn oil, 16 ounces.\n"
    assert "800 calories, salt 1 gram." in show("012345000065", "--details")


def test_usda_nutrients_may_be_scattered_or_not_numbers(tmp_path):
    files = usda_files(
        *(
            {"fdc_id": n, "gtin_upc": code, "description": "Food"}
            for n, code in enumerate([BEANS, SOUP])
        )
    )
    amounts = "0,1008,80", "1,1008,45", "x,1008,9", "0,1004,none", "0,1093,400", "1,1003,"
    files["food_nutrient.csv"] = "\n".join(["fdc_id,nutrient_id,amount", *amounts])
    import_(save_zip(tmp_path / "a.zip", files))
    assert "80 calories, salt 1 gram." in show(BEANS, "--details")
    assert "45 calories." in show(SOUP, "--details")


def test_usda_without_its_names_is_refused(tmp_path):
    assert_refused(import_(save_zip(tmp_path / "a", {"branded_food.csv": ""})), "lacks USDA's food")


def test_own_entries_win_survive_and_keep_the_records_allergens(tmp_path, data_dir):
    Catalog(data_dir).add([Product("0" + BEANS, "My beans")])
    path = save(tmp_path / "a.csv", open_facts_csv(A_CAN | {"allergens": "en:mustard"}))
    for options in ([], [], ["--fresh"]):
        import_(path, *options)
        assert show(BEANS) == "My beans.\n"
    blade_here("products", "allergens", "add", "mustard")
    assert show(BEANS) == "Warning: mustard. My beans.\n"
    assert "The public record calls this Acme" in show(BEANS, "--details")


def test_imports_add_up_unless_fresh_and_allergens_come_from_every_source(tmp_path):
    import_(save(tmp_path / "a", open_facts_jsonl(A_CAN | {"allergens_tags": ["en:milk"]})))
    newer = A_CAN | {"product_name": "New beans", "last_modified_t": 3000}
    import_(save(tmp_path / "b", open_facts_csv(newer)))
    assert show(BEANS, "--details").startswith(
        "Acme, New beans, 400 grams.\nAllergens listed: milk"
    )
    import_(save(tmp_path / "c", open_facts_csv(A_SOUP)), "--fresh")
    assert show(BEANS).startswith("Unknown")


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda good: gzip.compress(good)[:-30], "cut short"),
        (lambda good: gzip.compress(good)[:-8] + b"\0" * 8, "CRC"),
        (lambda good: good + b"x" * (lines.MAX_LINE_MB * 2**20 + 1), "line 3 is longer than"),
        (lambda good: gzip.compress(good + (b" " * 99_999 + b"\n") * 90), "limit of 500 times"),
    ],
)
def test_a_bad_export_changes_nothing(tmp_path, data_dir, spoil, cause):
    import_(save(tmp_path / "a", open_facts_csv(A_CAN)))
    assert_refused(import_(save(tmp_path / "b", spoil(open_facts_csv(A_SOUP)))), cause)
    assert (show(BEANS), show(SOUP)[:7]) == (SAYS_CAN, "Unknown")
    assert not list(data_dir.glob("*.draft"))


def test_the_unpacked_size_is_limited(tmp_path, monkeypatch):
    monkeypatch.setattr(lines, "MAX_UNPACKED_GB", 1e-7)
    assert_refused(import_(save(tmp_path / "a.gz", open_facts_csv(A_CAN))), "unpacks to more than")


def test_a_full_disk_changes_nothing(tmp_path, data_dir):
    def fill_the_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))

    import_(save(tmp_path / "a", open_facts_csv(A_CAN)))
    big = save(tmp_path / "b", open_facts_csv(A_SOUP, *many(2000)))
    assert_refused(blade("products", "import", big, preexec_fn=fill_the_disk), "is unchanged")
    assert (show(BEANS), show(SOUP)[:7]) == (SAYS_CAN, "Unknown")
    assert not list(data_dir.glob("*.draft"))


def test_look_ups_carry_on_during_an_import_and_a_kill_changes_nothing(tmp_path, data_dir):
    small = save(tmp_path / "a", open_facts_csv(A_CAN))
    import_(small)
    # The last file to be read is a pipe, so the import waits there, half done.
    files = usda_files({"fdc_id": 1, "gtin_upc": SOUP, "description": "Soup"})
    (tmp_path / "food.csv").write_text(files["food.csv"])
    os.mkfifo(tmp_path / "branded_food.csv")
    importer = subprocess.Popen([*BLADE, "products", "import", tmp_path])
    with (tmp_path / "branded_food.csv").open("w") as pipe:
        print(files["branded_food.csv"], file=pipe, flush=True)
        wait_until(lambda: list(data_dir.glob("*.draft")))
        assert show(BEANS) == SAYS_CAN
        Catalog(data_dir).own.note_unknown("0" + SOUP)
        assert_refused(import_(small), "another import is running")
        importer.kill()
        importer.wait()
    assert (show(BEANS), show(SOUP)[:7]) == (SAYS_CAN, "Unknown")
    assert import_(small).returncode == 0
    assert not [*data_dir.glob("*.draft"), *data_dir.glob("*.scratch")]


def test_importing_again_mends_a_damaged_catalog(tmp_path, data_dir):
    path = save(tmp_path / "a", open_facts_csv(A_CAN))
    import_(path)
    (data_dir / "imported.sqlite3").write_bytes(b"garbage" * 999)
    assert_refused(blade_here("products", "show", BEANS), "cannot use the catalog")
    import_(path)
    assert show(BEANS) == SAYS_CAN
