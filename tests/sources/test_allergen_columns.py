import openpyxl
import pytest

from device.sources.household.product_sheet import read_sheet
from tests.support.commands import blade_here
from tests.support.pictures import BEANS, SOUP


@pytest.fixture
def cake(tmp_path):
    def read(headings, cells):
        (tmp_path / "a.csv").write_text(f"Barcode,Name,{headings}\n{BEANS},Cake,{cells}\n", "utf-8")
        [product] = read_sheet(tmp_path / "a.csv").products
        return product

    return read


@pytest.mark.parametrize(
    "heading",
    ["Allergy advice", "Contains", "ALLERGEN_INFO", "Allergènes", "Enthält", "Alérgenos",
     "Allergeni", "Bevat", "Allergens and traces", "Warnings"],
)  # fmt: skip
def test_headings_for_allergens(cake, heading):
    assert cake(heading, "peanuts").allergens == "peanuts"


@pytest.mark.parametrize(
    "heading",
    ["May contain", "Traces", "Allergens (may contain)", "Peut contenir", "Kann Spuren enthalten",
     "Trazas", "Può contenere", "Kan sporen bevatten van", "mayContain"],
)  # fmt: skip
def test_headings_for_traces(cake, heading):
    assert cake(heading, '"milk, egg"').allergens == "may contain milk; may contain egg"


@pytest.mark.parametrize(
    "heading", ["Ingredient list", "Ingrédients", "Zutaten", "Ingredienti", "Samenstelling"]
)
def test_headings_for_ingredients(cake, heading):
    assert cake(heading, "flour").ingredients == "flour"


@pytest.mark.parametrize(
    ("headings", "cells", "allergens"),
    [
        ("Traces,Allergens,Allergens", "soya,no nuts,milk", "no nuts; milk; may contain soya"),
        ("Milk,Eggs,Contains fish?,Celery,Sesame", "x,No,TRUE,,traces",
         "milk; fish; may contain sesame"),
        ("Lager,Almonds,Soya", "12,x,lecithin", "almonds; soya"),
        ("Milch,Erdnüsse", "nein,ja", "erdnusse"),
        ("Gluten free,Nut-free", "no,yes", "may contain gluten"),
        ("May contain peanuts,Traces", "Y,none", "may contain peanuts"),
        ("Allergens,,", "milk,egg,fish", "milk; egg; fish"),
        ("Allergens", '"no nuts\nmilk"', "no nuts; milk"),
        ("Allergens", "may contain nuts<br>milk", "may contain nuts; milk"),
        ("Notes,Tip", "Contains milk,Good with eggs", "Contains milk"),
        ("Allergens,\n,,Milk,Kiwi", ",x", "kiwi"),
        ("Not suitable for", "milk", "milk"),
        ("Unsuitable for", '"coeliacs, children"', "gluten"),
        ("Nicht geeignet für", "Milchallergiker", "milk"),
        ("No apto para", "celíacos", "gluten"),
        ("Not suitable for milk allergy", "x", "milk"),
        ("Suitable for coeliac,Suitable for", "no,coeliac", "may contain coeliac"),
        ("Achtung", "Milch und Eier", "may contain Milch; may contain Eier"),
        ("Allergens", "milk " * 100 + "egg", "milk " * 100 + "egg"),
    ],
)  # fmt: skip
def test_every_column_reaches_the_allergens(cake, headings, cells, allergens):
    assert cake(headings, cells).allergens == allergens


def test_every_column_left_out_is_named(cake, caplog):
    product = cake("Free from,Name,,Allergen codes,Empty", 'milk,Gateau,egg,"A, C",')
    assert product.allergens == ""
    assert caplog.messages == [
        "Left out column 3, 'Free from'.",
        "Left out column 4, 'Name'.",
        "Left out column 5, with no heading.",
        "Left out column 6, 'Allergen codes'.",
    ]


def test_a_sheet_with_no_header_says_how_it_was_read(tmp_path, caplog):
    (tmp_path / "a.csv").write_text(f"{BEANS},Cake,Acme,1 kg,flour,milk,egg")
    [product] = read_sheet(tmp_path / "a.csv").products
    assert (product.ingredients, product.allergens) == ("flour", "milk; egg")
    assert "add a header" in caplog.text


def test_rows_and_worksheets_for_one_product_add_up(tmp_path, caplog):
    workbook = openpyxl.Workbook()
    sheets = {
        "Names": [["EAN", "Name", "Allergens"], [BEANS, "Cake", "milk"], [BEANS, "Cake", "egg"]],
        "More": [["EAN", "May contain"], [BEANS, "nuts"], [SOUP, "fish"]],
        "Old": [["EAN", "Name"], [SOUP, "Soup"]],
    }
    for name, rows in sheets.items():
        worksheet = workbook.create_sheet(name)
        for row in rows:
            worksheet.append(row)
    workbook["Old"].sheet_state = "hidden"
    workbook.save(tmp_path / "a.xlsx")
    sheet = read_sheet(tmp_path / "a.xlsx")
    assert [product.allergens for product in sheet.products] == ["milk; egg; may contain nuts"]
    assert "no name" in sheet.refused["More", 3]
    assert "'Old', which is hidden" in caplog.text


def test_a_cell_over_the_limit_refuses_the_product_whole(tmp_path):
    rows = f"ean,name,allergens\n{BEANS},Cake,\n{BEANS},Cake,{'milk ' * 2001}"
    (tmp_path / "a.csv").write_text(rows)
    sheet = read_sheet(tmp_path / "a.csv")
    assert sheet.products == []
    assert "limit of 10000" in sheet.refused["", 3]


def test_the_columns_are_heard(cake, tmp_path):
    cake("Traces,Allergy advice,Fish", '"sesame, celery",<b>peanuts</b>,x')
    blade_here("products", "import", tmp_path / "a.csv")
    blade_here("products", "allergens", "add", "peanuts", "fish", "celery")
    warning = blade_here("products", "show", BEANS).stdout.partition(".")[0]
    certain, _, possible = warning.partition("may contain")
    assert "peanuts" in certain and "fish" in certain
    assert "celery" in possible


def heard_avoiding_kiwi(path):
    blade_here("products", "allergens", "add", "kiwi")
    assert blade_here("products", "import", path).returncode == 0
    return blade_here("products", "show", BEANS).stdout


CHECKED, IN_DOUBT = "None of yours listed.", "Your sheet was not all understood"
PLAIN = f"barcode,name,ingredients,{{}}\n{BEANS},Beans,water and salt,{{}}\n{{}}"


@pytest.mark.parametrize(
    ("heading", "cell", "more_rows", "caveat"),
    [
        ("Price (EUR)", "1.20", "", CHECKED),
        ("Category", "Tins", "", CHECKED),
        ("Remarks", "", f"{SOUP},Soup,water,kiwi", CHECKED),
        ("Allergens", "", "123,Soup,water,kiwi", CHECKED),
        ("Category", "With cheese", "", IN_DOUBT),
        ("Remarks", "has some kiwi", "", IN_DOUBT),
        ("Kennzeichnung", "7", "", IN_DOUBT),
        ("Allergens", "A G", "", IN_DOUBT),
        ("", "kiwi", "", "Warning: kiwi"),
        ("Not suitable for", "Sam", "", IN_DOUBT),
        ("Allergens", "", ",,,kiwi", IN_DOUBT),
        ("Allergens", "", "123,Beans,,kiwi", IN_DOUBT),
        ("Allergens", "", f"{BEANS},More beans,,egg,kiwi", IN_DOUBT),
        ("Allergens", "", f'{BEANS},Beans,,"kiwi', IN_DOUBT),
    ],
)
def test_what_may_have_been_left_out_is_never_called_checked(
    tmp_path, heading, cell, more_rows, caveat
):
    (tmp_path / "a.csv").write_text(PLAIN.format(heading, cell, more_rows))
    assert caveat in heard_avoiding_kiwi(tmp_path / "a.csv")


@pytest.mark.parametrize(("code_page", "caveat"), [("cp1252", CHECKED), ("mac_roman", IN_DOUBT)])
def test_accents_in_a_rare_code_page_are_not_trusted(tmp_path, code_page, caveat):
    text = f"barcode;name;ingredients\n{BEANS};Beans;water, salt, tomato purée, jalapeño"
    (tmp_path / "a.csv").write_text(text, code_page)
    assert caveat in heard_avoiding_kiwi(tmp_path / "a.csv")


def test_a_hidden_worksheet_puts_every_product_in_doubt(tmp_path):
    workbook = openpyxl.Workbook()
    for row in ["EAN", "Name", "Ingredients"], [BEANS, "Beans", "water and salt"]:
        workbook.active.append(row)
    workbook.create_sheet("More").sheet_state = "hidden"
    workbook.save(tmp_path / "a.xlsx")
    assert IN_DOUBT in heard_avoiding_kiwi(tmp_path / "a.xlsx")


def test_the_doubt_lasts_through_a_backup_and_a_renaming_until_the_sheet_is_mended(
    tmp_path, data_dir
):
    (sheet := tmp_path / "a.csv").write_text(PLAIN.format("Remarks", "has some kiwi", ""))
    heard_avoiding_kiwi(sheet)
    blade_here("products", "name", BEANS, "Beans", "--size", "1 kg")
    blade_here("products", "export", tmp_path / "a.zip")
    (data_dir / "catalog.sqlite3").unlink()
    assert IN_DOUBT in heard_avoiding_kiwi(tmp_path / "a.zip")
    sheet.write_text(PLAIN.format("Remarks", "", ""))
    assert CHECKED in heard_avoiding_kiwi(sheet)
