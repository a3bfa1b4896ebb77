"""An import source is one file and one line in a list."""

import subprocess
import sys

import pytest

from device import cli, sources
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Source
from device.sources.download.download import Download
from tests.support.commands import assert_refused, blade_here
from tests.support.exports import save_zip
from tests.support.pictures import BEANS

TOY = """
from device.data.catalog.product import Product, Source
from device.sources.kinds import Export

def read(reading):
    files = reading.files("Toyland", ("codes.txt", "toys.txt"))
    pairs = enumerate(zip(files["codes.txt"], files["toys.txt"]), 1)
    rows = ((n, Product(code.decode(), toy.decode()), ()) for n, (code, toy) in pairs)
    return reading.screened(rows)

KIND = Export(
    Source(7), "Toyland", "Toys by Toyland.", lambda file: file.holds("toys.txt"), read,
    downloads={"toys": ("http://127.0.0.1/codes.txt", "http://127.0.0.1/toys.txt")},
)
"""
FILES = {"codes.txt": BEANS, "toys.txt": "Spinning top"}


def forget_modules():
    """The commands take their choices from the list when they are loaded."""
    for name in ("toy_source", "device.cli.importing", "device.cli.products"):
        sys.modules.pop(name, None)
    vars(cli).pop("importing", None)


@pytest.fixture
def toy_source(tmp_path, monkeypatch):
    (tmp_path / "toy_source.py").write_text(TOY)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sources, "MODULES", ("toy_source", *sources.MODULES))
    forget_modules()
    yield
    forget_modules()


def assert_toy_is_known(data_dir):
    assert blade_here("products", "credits").stdout == "Toys by Toyland.\n"
    (record,) = Catalog(data_dir).look_up("0" + BEANS).records
    assert record.name == "Spinning top"
    assert sources.spoken_sources([record.source]) == ["Toyland"]


def test_a_new_source_is_recognised_read_credited_and_named(toy_source, tmp_path, data_dir):
    report = blade_here("products", "import", save_zip(tmp_path / "a", FILES, "2026/")).stdout
    assert report == "Products imported: 1. Rows skipped: 0.\nToys by Toyland.\n"
    assert_toy_is_known(data_dir)
    half = save_zip(tmp_path / "b", {"toys.txt": "Kite"})
    assert_refused(blade_here("products", "import", half), "lacks Toyland's codes.txt")


def test_a_new_source_of_two_files_is_downloaded(toy_source, data_dir, monkeypatch):
    def fetch_rest(job):
        job.path.write_text(FILES[job._url.rpartition("/")[2]])

    monkeypatch.setattr(Download, "_fetch_rest", fetch_rest)
    assert "toys|usda" in blade_here("products", "download", "--help").stdout
    assert blade_here("products", "download", "toys").returncode == 0
    assert_toy_is_known(data_dir)
    assert list((data_dir / "downloads").iterdir()) == []


def test_no_two_exports_share_a_number_or_a_download():
    exports = sources.all_exports()
    assert len({Source.OWN, *(each.source for each in exports)}) == 1 + len(exports)
    assert len(sources.download_addresses()) == sum(len(each.downloads) for each in exports)


def test_a_folder_of_something_else_is_refused(tmp_path):
    assert_refused(blade_here("products", "import", tmp_path), "holds no export")


def test_naming_the_sources_loads_no_heavy_library():
    script = "import sys, device.sources as s; print(s.spoken_sources(range(4)), *sys.modules)"
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed.startswith("['Open Food Facts', 'USDA FoodData Central']")
    assert not {"isal", "tqdm", "pycountry", "openpyxl", "numba", "cv2"} & set(printed.split())
