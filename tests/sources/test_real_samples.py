"""The real exports' quirks, on the samples in ../shared/products."""

import re

import pytest

from device.data.catalog.lookup import Catalog
from device.speech.product.answers import answer
from tests.support.commands import blade_here


def details(code):
    return blade_here("products", "show", code, "--details").stdout


@pytest.mark.parametrize(
    ("name", "least"),
    [("openfoodfacts.csv", 600), ("openfoodfacts.jsonl", 95), ("usda-2023-resaved", 8000)],
)
def test_every_record_can_be_spoken(product_samples, data_dir, name, least):
    assert blade_here("products", "import", product_samples / name).returncode == 0
    catalog = Catalog(data_dir)
    keys = catalog.imported.database.rows("SELECT key / 8 FROM products")
    assert len(keys) >= least
    for (key,) in keys[:: 1 + len(keys) // 700]:
        told = answer(catalog.look_up(f"{key:014}"), "00000000")
        assert not re.search(r"[A-Z]{4}|\d ?(g|oz|ml)\b|®|^\W", told.text), told.text
        assert not re.search(r"&\w+;|Ã|_", " ".join([told.text, *told.details]))
        assert "free" not in told.details[0]


def test_open_food_facts(product_samples):
    blade_here("products", "import", product_samples / "openfoodfacts.csv")
    assert details("0000105000417").startswith("Lagg's, dieter's herbal tea.\n")
    assert "2.5 kilograms" in details("0000204286484")
    assert "milk" in details("0000470322800").splitlines()[1]
    assert details("00000758").startswith("Unknown product, a shop's own code")
    blade_here("products", "import", product_samples / "openfoodfacts.jsonl")
    assert "Allergens listed: milk and soy." in details("0000159479269")
    assert "617 calories" in details("0000101209159")


def test_usda(product_samples):
    blade_here("products", "import", product_samples / "usda-2026")
    assert details("027000612323").startswith("Wesson")
    assert "Richardson" not in details("027000612323")
    assert "Ingredients: ingredients" not in details("051000198808")
