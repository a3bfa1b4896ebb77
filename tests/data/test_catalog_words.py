"""The catalog's words, as the print reader's vocabulary."""

import sqlite3
from contextlib import closing

import pytest

from device.data.catalog import imported, spelling
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Product, Source
from device.data.catalog.spelling import CatalogWords


def import_records(folder, *names):
    products = [Product(f"{at:014}", name, "Hartwell's") for at, name in enumerate(names, 1)]
    Catalog(folder).imported.import_records(products, next(iter(Source)), "export", fresh=True)


def test_words_follow_each_import(tmp_path, monkeypatch):
    monkeypatch.setattr(spelling, "BATCH_PRODUCTS", 1)
    words = CatalogWords(tmp_path)
    assert (words.refresh(), words.count("soup")) == (False, 0)
    import_records(tmp_path, "Crème-brûlée", "Barley SOUP")
    assert CatalogWords(tmp_path).refresh()
    assert [words.count(key) for key in ("hartwells", "creme", "soup", "rye")] == [2, 1, 1, 0]
    assert not words.refresh()
    import_records(tmp_path, "Rye")
    assert words.refresh()
    assert (words.count("soup"), words.count("rye")) == (0, 1)


def test_own_names_count_at_once(tmp_path):
    words = CatalogWords(tmp_path)
    assert words.count("marmalade") == 0
    Catalog(tmp_path).add([Product("00000012345670", "Marmalade")])
    assert words.count("marmalade") == 1


def test_a_catalog_of_the_first_format_is_read_and_left_alone(tmp_path):
    path = tmp_path / "imported.sqlite3"
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        for statement in (*imported._FORMAT_1, "PRAGMA user_version = 1"):
            connection.execute(statement)
        connection.execute("INSERT INTO products (key, name) VALUES (8, 'Barley Soup')")
    before, words = path.read_bytes(), CatalogWords(tmp_path)
    words.refresh()
    assert (words.count("barley"), path.read_bytes()) == (1, before)


@pytest.mark.parametrize("content", [b"", b"not a database" * 99])
def test_a_damaged_word_list_is_passed_over_and_made_again(tmp_path, content):
    import_records(tmp_path, "Barley Soup")
    (tmp_path / "words.sqlite3").write_bytes(content)
    words = CatalogWords(tmp_path)
    assert words.count("soup") == 0
    assert words.refresh()
    assert words.count("soup") == 1


def test_a_large_catalog_loses_the_words_that_it_uses_once(tmp_path, monkeypatch):
    monkeypatch.setattr(spelling, "LARGE_CATALOG", 3)
    import_records(tmp_path, "Soup", "Soup", "Suop")
    words = CatalogWords(tmp_path)
    words.refresh()
    assert (words.count("soup"), words.count("suop")) == (2, 0)
