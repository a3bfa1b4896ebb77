import sqlite3
import zipfile

import openpyxl
import pytest

from device.data.catalog.gtins import gtins_of
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Product
from device.errors import BladeError
from device.sources.household.product_sheet import read_sheet
from device.sources.sheets import text_file
from tests.support.commands import assert_refused, blade
from tests.support.pictures import BEANS, SOUP

CREME = Product("0" + BEANS, "Crème fraîche, thick", "Acme", "200 g")
SHEET = f'barcode,name,brand,size\n{BEANS},"Crème fraîche, thick",Acme,200 g\n'


@pytest.fixture
def sheet(tmp_path):
    def read(content, **options):
        path = tmp_path / "sheet.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_sheet(path, **options)

    return read


@pytest.mark.parametrize(
    "typed",
    ["012345000065", "12345000065", "0012345000065", "0 12345 00006 5", '="012345000065"',
     "'012345000065", "12345000065.0", "12,345,000,065", "01234565", "1234565",
     "1.2345000065E+10"],
)  # fmt: skip
def test_one_product_has_one_key(typed):
    assert gtins_of(typed)[0] == "00012345000065"


def test_eight_digits_valid_both_ways_are_kept_under_both_keys():
    assert gtins_of("01234565") == ["00012345000065", "00000001234565"]
    assert gtins_of("95212340") == ["00000095212340"]


@pytest.mark.parametrize(
    "content",
    [
        SHEET,
        SHEET.encode("utf-8-sig"),
        SHEET.encode("utf-16"),
        SHEET.encode("cp1252"),
        SHEET.replace("\n", "\r"),
        SHEET.split("\n")[1],
        f"My pantry\r\n\r\nSize;Product Name;EAN;Brand\r\n;;;\r\n200 g; {CREME.name} ;{BEANS};Acme",
    ],
)
def test_a_sheet_as_people_save_it(sheet, content):
    assert sheet(content).products == [CREME]


def save_workbook(path, **worksheets):
    workbook = openpyxl.Workbook()
    for name, rows in worksheets.items():
        worksheet = workbook.create_sheet(name)
        for row in rows:
            worksheet.append(row)
    workbook.save(path)
    return path


def test_a_workbook_with_a_title_numbers_and_several_worksheets(tmp_path):
    pantry = [
        ["My pantry"],
        [],
        ["Size", "PRODUCT", "Bar code", "Brand"],
        ["200 g", CREME.name, int(BEANS), "Acme", "a note beside the table"],
        [],
        [None, "Tea", 4.00054e12],
    ]
    freezer = [["UPC", "Name", "Allergens"], [12345000065, 1664, "gluten"]]
    result = read_sheet(save_workbook(tmp_path / "a", Pantry=pantry, Notes=[["hi"]], Cold=freezer))
    products = [product._replace(left_out="") for product in result.products]
    assert products == [CREME, Product("00012345000065", "1664", allergens="gluten")]
    [(place, cause)] = result.refused.items()
    assert str(place) == "row 6 of 'Pantry'"
    assert "'4.00054E+12' was rounded" in cause


def test_a_damaged_workbook_is_refused(tmp_path):
    path = save_workbook(tmp_path / "a.xlsx", Pantry=[["barcode", "name"], [BEANS, "Beans"]])
    path.write_bytes(path.read_bytes().replace(b"xl/workbook.xml", b"xl/workbooq.xml"))
    with pytest.raises(BladeError, match="workbook is damaged"):
        read_sheet(path)


@pytest.mark.parametrize(
    ("name", "code_page"),
    [
        ("Łosoś wędzony", "cp1250"),
        ("Żółć, żurek, pierogi z mięsem i gołąbki", "cp1250"),
        ("Žluťoučký řízek", "cp1250"),
        ("Śledź w śmietanie", "iso8859_2"),
        ("Erdnüsse, geröstet", "mac_roman"),
        ("Crème fraîche épaisse", "mac_roman"),
        ("Erdnüsse, geröstet", "cp850"),
        ("Jamón y piñones", "cp850"),
        ("Bœuf braisé", "iso8859_15"),
        ("F\u0131st\u0131kl\u0131 yoğurt, kaşar", "cp1254"),
        ("Bœuf à l\u2019ancienne® ½l, 5 µg, £2, 4°C", "cp1252"),
        ("SÜßE ÄPFEL", "cp1252"),
    ],
)
def test_an_old_code_page_is_guessed_and_the_guess_is_admitted(sheet, name, code_page, caplog):
    assert sheet(f"{BEANS};{name}".encode(code_page)).products[0].name == name
    assert "is not UTF-8" in caplog.text


def test_a_named_encoding_is_obeyed(sheet):
    content = f"{BEANS},Žluťoučký".encode("cp1250")
    assert sheet(content, encoding="cp1250").products[0].name == "Žluťoučký"


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("4.00054E+12,Tea", "'4.00054E+12' was rounded"),
        (SOUP[:-1] + "0,Tea", "check digit"),
        ("tea,Tea", "not a number"),
        (SOUP + ",", "no name"),
        (SOUP + ",Tea, green,Acme,1 g", "more cells"),
        (SOUP + "," + "x" * 301, "limit of 300"),
    ],
)
def test_a_bad_row_is_refused_by_line_and_the_rest_is_kept(sheet, row, cause):
    result = sheet(SHEET + row)
    assert result.products == [CREME]
    assert cause in result.refused["", 3]


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ('"Finest" pizza', '"Finest" pizza'),
        ('Pizza 12" thin', 'Pizza 12" thin'),
        ('"Pizza 12" thin"', 'Pizza 12" thin'),
        ('"Our "best" pizza, thin"', 'Our "best" pizza, thin'),
        ('""Finest" pizza"', '"Finest" pizza'),
        ('"Pizza, thin" ', "Pizza, thin"),
        ("<b>Pizza</b>&nbsp;<5% fat", "Pizza <5% fat"),
        ('"Pizza\nthin"', "Pizza thin"),
    ],
)
def test_stray_quotes_are_part_of_the_name(sheet, typed, name):
    result = sheet(f'{SHEET}{SOUP},{typed},"Acme, Inc",1 kg\n')
    assert result.products == [CREME, Product("0" + SOUP, name, "Acme, Inc", "1 kg")]


@pytest.mark.parametrize("name", ["Soup", 'Pizza 12"'])
def test_an_unclosed_quote_swallows_no_other_row(sheet, name):
    result = sheet(f'barcode,name\n{BEANS},"Beans\n{SOUP},{name}\n')
    assert [product.name for product in result.products] == [name]
    assert "never closed" in result.refused["", 2]


def with_part(path, name, xml):
    """A sound workbook, but for one part."""
    sound = save_workbook(path.with_name("sound"), Pantry=[["barcode", "name"], [BEANS, "Beans"]])
    with (
        zipfile.ZipFile(sound) as old,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for member in set(old.namelist()) - {name}:
            new.writestr(member, old.read(member))
        new.writestr(name, xml)
    return path


@pytest.mark.parametrize(
    ("part", "opening", "repeated", "times", "cause"),
    [
        ("worksheets/sheet2", "<row><c><is><t>", "a", 10**6, "cell is larger"),
        ("worksheets/sheet2", "<row><c><is>", "<r><t>a</t></r>", 200_000, "row or a cell"),
        ("worksheets/sheet2", "", "<row><c><v>1</v></c></row>", 200_002, "200000 rows"),
        ("sharedStrings", "<si><t>", "a", 10**6, "cell is larger"),
        ("sharedStrings", "", "<si><t/></si>", 500_002, "different texts"),
        ("sharedStrings", "", f"<si><t>{'a' * 30_000}</t></si>", 400, "100 times"),
        ("styles", "", "<xf/>", 500_000, "styles.xml is larger"),
    ],
    ids=range(7),
)
def test_an_outsize_workbook_is_refused_unparsed(
    tmp_path, monkeypatch, part, opening, repeated, times, cause
):
    path = with_part(tmp_path / "a.xlsx", f"xl/{part}.xml", f"<x>{opening}{repeated * times}</x>")
    monkeypatch.delattr(openpyxl, "load_workbook")
    with pytest.raises(BladeError, match=cause):
        read_sheet(path)


def test_two_names_for_one_code_are_both_refused(sheet):
    result = sheet(f"{BEANS},Beans\n{SOUP},Soup\n{BEANS},Peanuts\n{SOUP},Soup")
    assert [product.name for product in result.products] == ["Soup"]
    assert list(map(str, result.refused)) == ["line 1", "line 3"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no header"),
        ("colour,shape\nred,round", "no header"),
        (f"barcode,brand\n{BEANS},Acme", "no header"),
        (SHEET.encode() + b"\xff", "line 3 is not utf-8"),
        (f"{BEANS},Молоко".encode("cp1251"), "--encoding"),
        (b"\xd0\xcf\x11\xe0", "save it as CSV or xlsx"),
        (f"barcode,brand\n{BEANS},Acme", "line 1 has no column for name"),
    ],
)
def test_a_bad_file_names_its_cause(sheet, content, cause):
    with pytest.raises(BladeError, match=cause):
        sheet(content)


def test_a_file_over_the_limit_is_refused(sheet):
    with pytest.raises(BladeError, match="limit of 20 MB"):
        sheet(b" " * (text_file.MAX_MEGABYTES * 2**20 + 1))


def test_a_failed_import_changes_nothing(data_dir):
    catalog = Catalog(data_dir)
    catalog.add([CREME])
    with pytest.raises(BladeError):
        catalog.add([Product(CREME.gtin, "Renamed"), Product("too short", "Bad")])
    assert catalog.look_up(CREME.gtin).own == CREME


def test_a_catalog_from_a_newer_release_is_left_alone(data_dir):
    Catalog(data_dir).add([CREME])
    sqlite3.connect(data_dir / "catalog.sqlite3").execute("PRAGMA user_version = 99")
    with pytest.raises(BladeError, match="format 99"):
        Catalog(data_dir).add([CREME])


def test_import_then_show(tmp_path):
    name = "-x '); drop table own_products; --"
    (tmp_path / "a.csv").write_text(f"{SHEET}012345000065,{name}\nnonsense,Tea\n")
    imported = blade("products", "import", tmp_path / "a.csv")
    assert imported.stdout == "Products imported: 2. Rows skipped: 1.\n"
    assert "line 4" in imported.stderr
    assert blade("products", "show", BEANS).stdout == "Acme, Crème fraîche, thick, 200 grams.\n"
    assert blade("products", "show", "01234565").stdout == name + ".\n"
    unknown = blade("products", "show", SOUP)
    assert (unknown.returncode, unknown.stdout[:15]) == (1, "Unknown product")
    assert_refused(blade("products", "show", "123"), "not a number")
    assert_refused(blade("products", "import", tmp_path / "gone.csv"), "No such file")
