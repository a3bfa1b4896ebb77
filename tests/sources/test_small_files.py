"""No small file may cost much memory or disk."""

import gzip
import io
import json
import resource
import struct
import wave
import zipfile
import zlib

import openpyxl
import pytest

from blade_core.msi.symbol import Check
from device.data.catalog.lookup import Catalog
from device.data.catalog.own import Belongings
from device.data.catalog.product import Product, VoiceLabel
from device.data.shop.places import Side
from device.errors import BladeError
from device.sources.household import backup
from device.sources.limits import growth
from device.sources.limits.memory import memory_limited
from tests.support.commands import assert_refused, blade_here
from tests.support.exports import open_facts_jsonl, usda_files
from tests.support.pictures import BEANS
from tests.support.registers import checked, editions

MB = 2**20
EMPTY = {"version": 1, "products": [], "labels": [], "stickers": [], "allergens": [], "unknown": []}
CODES = [checked(f"952{number:09}") for number in range(1500)]


@pytest.fixture(autouse=True)
def small_allowance(monkeypatch):
    """So that the files are quick to make."""
    monkeypatch.setattr(growth, "ALLOWANCE_MB", 1)


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def understated(members, size):
    """Its last member claims to be only its first `size` bytes, with their checksum."""
    content, last = bytearray(zipped(members)), [*members.values()][-1]
    entry = content.rindex(b"PK\x01\x02")
    struct.pack_into("<I", content, entry + 16, zlib.crc32(last[:size]))
    struct.pack_into("<I", content, entry + 24, size)
    return bytes(content)


def backup_with(household=None, **manifest):
    members = {backup.MANIFEST: json.dumps(EMPTY | manifest).encode()}
    return members | ({backup.HOUSEHOLD: household.encode()} if household else {})


def silence(seconds):
    with wave.open(file := io.BytesIO(), "wb") as wav:
        wav.setparams((1, 2, 16_000, 0, "NONE", ""))
        wav.writeframes(bytes(32_000 * seconds))
    return file.getvalue()


def workbook_parts(rows):
    workbook = openpyxl.Workbook()
    for row in [["barcode", "name", "ingredients"], *rows]:
        workbook.active.append(row)
    workbook.save(file := io.BytesIO())
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def many_empty_lists():
    return zipped(backup_with('{"version":1,"settings":{"a":[' + "[]," * MB + "[]]}}"))


def large_settings():
    return zipped(backup_with('{"version":1,"settings":{"a":[' + "[]," * 30_000 + "[]]}}"))


def deep_settings():
    return zipped(backup_with('{"version":1,"settings":{"a":' + "[" * 20_000 + "]" * 20_000 + "}}"))


def silent_labels():
    keys = ["0" + code for code in CODES[:20]]
    return zipped(backup_with(labels=keys) | {f"labels/{key}.wav": silence(5) for key in keys})


def one_store_name_for_many_labels():
    spots = [[str(n), "1", Side.LEFT, "1", "1", 1, 1, 1, 1, "", ""] for n in range(100)]
    store = {"name": "a" * 100_000, "check": Check.MOD_10, "lengths": [], "spots": spots}
    return zipped(backup_with(json.dumps({"version": 1, "shopping": {"stores": [store]}})))


def understated_backup():
    return understated(backup_with('{"version":1}' + " " * MB), 13)


def understated_styles():
    parts = workbook_parts([])
    styles = parts.pop("xl/styles.xml")
    return understated(parts | {"xl/styles.xml": styles + b" " * MB}, len(styles))


def bzip2_member():
    return zipped({"a.txt": bytes(MB)}, zipfile.ZIP_BZIP2)


def one_text_in_many_cells():
    parts = workbook_parts([])
    cells = '<row><c t="s"><v>0</v></c></row>' * 200
    space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    shared = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{kind}"/></Types>'
    return zipped(
        parts
        | {
            "[Content_Types].xml": parts["[Content_Types].xml"]
            .decode()
            .replace("</Types>", shared),
            "xl/sharedStrings.xml": f'<sst xmlns="{space}"><si><t>{"salt " * 1900}</t></si></sst>',
            "xl/worksheets/sheet1.xml": f'<worksheet xmlns="{space}"><sheetData>{cells}</sheetData>'
            "</worksheet>",
        }
    )


def cells_far_to_the_right():
    return zipped(workbook_parts([{"XFD": 1}] * 200))


def long_records():
    foods = ({"code": code, "ingredients_text": "salt " * 2000} for code in CODES[:200])
    return gzip.compress(open_facts_jsonl(*foods))


def one_name_for_many_foods():
    files = usda_files(*({"fdc_id": 1, "gtin_upc": code} for code in CODES[:200]))
    return zipped(files | {"food.csv": f"fdc_id,description\n1,{'a' * 20_000}\n"})


def one_book_with_many_numbers():
    numbers = [checked(f"978{number:09}") for number in range(1500)]
    texts = dict.fromkeys(("title", "subtitle", "by_statement", "publishers"), "a" * 290)
    return gzip.compress(editions({"isbn_13": numbers, **texts}).encode())


def one_record_of_many_long_fields():
    fields = {f"field{n}": "a" * 500_000 for n in range(10)}
    return json.dumps({"recall_number": "F-1", **fields}).encode()


def one_endless_line():
    return gzip.compress(b'{"code": "' + b"1" * 5 * MB)


def zip_in_a_zip():
    return zipped({"inner.zip": many_empty_lists()})


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (many_empty_lists, "100 times its size"),
        (large_settings, "limit of 64 KB"),
        (deep_settings, "manifest is damaged"),
        (silent_labels, "100 times its size"),
        (one_store_name_for_many_labels, "50 times its size"),
        (understated_backup, "'household.json' is damaged"),
        (understated_styles, "'xl/styles.xml' is damaged"),
        (bzip2_member, "unusual method"),
        (one_text_in_many_cells, "50 times its size"),
        (cells_far_to_the_right, "50 times its size"),
        (long_records, "50 times its size"),
        (one_name_for_many_foods, "50 times its size"),
        (one_book_with_many_numbers, "50 times its size"),
        (one_record_of_many_long_fields, "limit of 4 MB"),
        (one_endless_line, "limit of 4 MB"),
        (zip_in_a_zip, "unpack it"),
    ],
)
def test_it_is_refused_and_nothing_is_stored(tmp_path, data_dir, make, cause):
    (tmp_path / "a").write_bytes(make())
    assert_refused(blade_here("products", "import", tmp_path / "a"), cause)
    assert sum(file.stat().st_size for file in data_dir.glob("*")) == 0


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"word/document.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}, "document type"),
        ({"word/document.xml": " " * 3 * MB}, "limit of 2 MB"),
        (
            {"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": " " * 3 * MB},
            "2 MB",
        ),
    ],
    ids=range(3),
)
def test_a_swollen_list_is_refused(tmp_path, members, cause):
    (tmp_path / "a").write_bytes(zipped(members))
    assert_refused(blade_here("list", "import", tmp_path / "a"), cause)


def test_a_reader_that_wants_too_much_memory_is_stopped(tmp_path):
    (tmp_path / "a").write_text(BEANS)
    before = resource.getrlimit(resource.RLIMIT_DATA)
    with pytest.raises(BladeError, match="limit of 150 MB"), memory_limited(tmp_path / "a"):
        bytearray(400 * MB)
    assert resource.getrlimit(resource.RLIMIT_DATA) == before


def test_a_backup_that_packs_too_well_is_written_so_that_it_restores(tmp_path, data_dir):
    products = [Product("0" + code, "Salt", ingredients="salt " * 1900) for code in CODES[:200]]
    mine = Belongings(products, [VoiceLabel("0" + BEANS, silence(10))])
    backup.write_backup(tmp_path / "a.zip", mine)
    assert blade_here("products", "import", tmp_path / "a.zip").returncode == 0
    assert Catalog(data_dir).own.belongings() == mine


def test_an_export_of_empty_lines_is_refused_at_its_first_check(tmp_path):
    row = json.dumps({"code": BEANS, "product_name": "Beans"}).encode()
    (tmp_path / "a.jsonl.gz").write_bytes(gzip.compress(row + b"\n" * 24 * MB))
    assert_refused(blade_here("products", "import", tmp_path / "a.jsonl.gz"), "nearly all empty")
