import gzip

import pytest

from device.data.catalog.lookup import Catalog
from tests.support.commands import assert_refused, blade_here
from tests.support.registers import editions, imported, shown

ISBN_13, ISBN_10 = "9780000000064", "000000006X"
BOOK = {"title": "Café, 5 g, café", "by_statement": "A. Writer.", "isbn_10": ["0-00-000006-x"]}
SAID = "Book: Café, 5 grams, café, A. Writer."


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8-sig", "\r\n"), ("utf-16", "\n"), ("cp1252", "\r")]
)
def test_a_book_is_found_by_either_isbn(tmp_path, pack, encoding, line_end):
    text = editions(BOOK, {"title": "Old"}).replace("\n", line_end)
    (tmp_path / "dump").write_bytes(pack(text.encode(encoding)))
    assert "Skipped 1: it gives no barcode" in imported(tmp_path / "dump")
    assert shown(ISBN_13) == shown(ISBN_10) == SAID


def test_odd_records_cost_no_others(tmp_path):
    odd = [{"title": 5, "isbn_13": ISBN_13[:-1] + "0"}, {"isbn_10": [None, "0000000000"]}, []]
    not_a_book = {"title": "Beans", "isbn_13": ["9521234500018"]}
    report = imported(tmp_path / "dump", editions(BOOK, *odd, not_a_book))
    assert report.startswith("Products imported: 1. Rows skipped: 4.")


def test_a_book_has_no_ingredients_to_miss_or_to_warn_of(tmp_path, data_dir):
    book = {"title": "Peanuts", "isbn_13": [ISBN_13], "publishers": ["Demo Press"]}
    imported(tmp_path / "dump", editions(book))
    Catalog(data_dir).own.set_avoided(["peanuts"])
    answer, edition, number = shown(ISBN_13, "--details").splitlines()
    assert (answer, edition) == ("Book: Peanuts.", "Edition: Demo Press.")
    assert number.endswith("Data from Open Library.")


def test_another_of_the_dumps_is_refused(tmp_path):
    (tmp_path / "dump").write_text(editions(BOOK).replace("edition", "author"))
    assert_refused(blade_here("products", "import", tmp_path / "dump"), "dump of authors")


def test_the_real_sample(product_samples):
    report = imported(product_samples / "openlibrary-editions.txt")
    assert "Rows skipped: 3." in report
    assert shown("0107805405") == shown("9780107805401")
    assert shown("9780107805401").startswith("Book: Parliamentary Debates")
