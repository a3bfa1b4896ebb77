import random
import zipfile

import openpyxl
import pytest

from blade_core.msi.symbol import Check
from device.data.catalog.lookup import Catalog
from device.data.shop.labels import ShelfLabel
from device.data.shop.places import Side, Spot
from device.data.shop.shopping import Item, Shopping, Store
from device.errors import BladeError
from device.sources.household.shopping_list import read_list
from device.sources.lists.matching import match_words
from tests.support.pictures import BEANS

WANTED = {
    "Whole milk 1L": [
        "2 pints of milk", "milk (2)", "milk x2", "2x milk", "milk 2", "milk - 2", "milk, 2 l",
        "1,5 l milk", "½ gallon of milk", "half a pint of milk", "carton of milk", "milk qty 3",
        "2 x 500ml milk", "two milks", "milk [2]", "6-pack milk", "milk (2 pints)", "milk*2",
    ],
    "Baked beans": ["4 tins baked beans", "4 x 400 g tins of baked beans", "beans, pack of 4"],
    "Nutella 750 g": ["Nutella 750g", "2 Nutella 750g"],
    "Eggs": ["12 eggs", "a dozen eggs", "eggs 12", "2 dozen eggs", "half a dozen eggs"],
    "Lait": ["2 litres de lait", "une brique de lait"],
    "Huile": ["1 bouteille d'huile"],
    "Milch": ["2 Flaschen Milch", "ein Liter Milch", "Milch 3 Stk."],
    "Leche": ["dos litros de leche"],
    "Farina": ["500 g di farina", "un chilo di farina"],
    "Melk": ["2 pakken melk"],
    "7UP": ["7up", "7 up", "2 x 7up", "2 7up", "3 cans of 7 up"],
    "Pot noodle": ["4 pot noodles"],
    "Tea bags": ["80 tea bags"],
    "2% yogurt": ["2% yogurt", "2 pots of 2 % yogurt"],
    None: ["5 spice", "Heinz 57", "1% yogurt", "4 cheese pizza", "milk (lactose free)", "2"],
}  # fmt: skip
DECOYS = ["Mixed spice", "Heinz", "Nutella 400 g", "Egg noodles", "Milk chocolate", "Cheese pizza"]


def test_amounts_are_told_from_names(data_dir):
    names = {f"{n:014}": name for n, name in enumerate([*filter(None, WANTED), *DECOYS], 1)}
    spots = {
        ShelfLabel("", (gtin,)): Spot("1", Side.LEFT, "1", "1", 1, 1, 1, 1, gtin, name)
        for gtin, name in names.items()
    }
    shopping, store = Shopping(data_dir), Store("Shop", Check.MOD_10, frozenset())
    shopping.save_store(store, spots)
    shopping.add_items(Item(text) for texts in WANTED.values() for text in texts)
    match_words(shopping, Catalog(data_dir))
    found = {i.text: [names[gtin] for gtin in shopping.matches(store, i)] for i in shopping.items()}
    assert found == {text: [name] if name else [] for name in WANTED for text in WANTED[name]}


@pytest.fixture
def listed(tmp_path):
    def read(content=None):
        if content is not None:
            (tmp_path / "a").write_bytes(
                content if isinstance(content, bytes) else content.encode()
            )
        items, refused = read_list(tmp_path / "a")
        assert not refused
        return [item.text for item in items if not item.done]

    return read


@pytest.mark.parametrize(
    "content",
    [
        "milk (2), crème",
        "Dairy: milk, 2; and crème",
        "milk,2\ncrème,",
        "Einkaufsliste\n\nMenge;Artikel;Notiz\n2;milk;cheap\n;crème;",
        "Item,Qty,Done\nmilk,2,\ntea,1,x\ncrème,,\nTotal,3,",
        "---\ntitle: Shop\n---\n# Shop\n- [ ] **milk** (2)\n- ~~tea~~\n1. [crème](https://a.example)",
        "| Item | Qty |\n|---|---|\n| milk | 2 |\n| crème | |",
        "{\\rtf1\\ansi{\\fonttbl\\f0\\fcharset0 Times;}\\f0 \\'95\\tab milk (2)\\par cr\\'e8me}",
        "<html><title>A</title><style>p{}</style><h1>B</h1><li>milk\n(2)<li>cr&egrave;me</html>",
        "<table><tr><th>Item<th>Qty<tr><td><p>milk</p><td>2<tr><td>crème</table>",
    ],
)
def test_a_list_as_people_save_it(listed, content):
    assert listed(content) == ["milk (2)", "crème"]


@pytest.mark.parametrize(
    "line", ["1,5 l milk", "milk, semi-skimmed", "tea (green, or mint)", "salt and vinegar crisps"]
)
def test_not_every_comma_parts_two_items(listed, line):
    assert listed(line) == [line]


@pytest.mark.parametrize(
    "content",
    [f"Beans, {BEANS}", f"{BEANS},2", f"2,{BEANS}", f"EAN,Qty\n{BEANS},2", f"{BEANS},Beans,2"],
)
def test_a_barcode_is_no_amount(tmp_path, content):
    (tmp_path / "a").write_text(content)
    assert [item.gtin for item in read_list(tmp_path / "a")[0]] == ["0" + BEANS]


@pytest.mark.parametrize("header", [[], ["Product", "Amount"]])
def test_a_workbook(listed, tmp_path, header):
    workbook = openpyxl.Workbook()
    for row in header, ["milk", 2], ["crème"]:
        workbook.active.append(row)
    workbook.save(tmp_path / "a")
    assert listed() == ["milk (2)", "crème"]


def test_an_open_document(listed, tmp_path):
    body = (
        '<t:p t:style-name="Title">Monday</t:p><t:h>Cold things</t:h>'
        "<table-row><table-cell><t:p>milk</t:p></table-cell><table-cell><t:p>2</t:p></table-cell>"
        "</table-row><t:list><t:p>cr<t:span>è</t:span>me<annotation>cheap</annotation></t:p></t:list>"
    )
    space = "urn:oasis:names:tc:opendocument:xmlns:text:1.0"
    with zipfile.ZipFile(tmp_path / "a", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.text")
        archive.writestr("content.xml", f'<body xmlns:t="{space}">{body}</body>')
    assert listed() == ["milk (2)", "crème"]


def test_a_word_document(listed, tmp_path):
    body = (
        '<p><pPr><pStyle w:val="Title"/></pPr><r><t>Monday</t></r></p>'
        "<tbl><tr><tc><p><r><t>milk</t></r></p></tc><tc><p><r><t>2</t></r></p></tc></tr></tbl>"
        "<p><r><t>cr</t></r><r><t>ème</t></r></p>"
    )
    space = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
    with zipfile.ZipFile(tmp_path / "a", "w") as archive:
        archive.writestr(
            "word/document.xml", f'<body xmlns="{space}" xmlns:w="{space}">{body}</body>'
        )
    assert listed() == ["milk (2)", "crème"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("%PDF-1.4\n1 0 obj", "PDF"),
        (b"\x89PNG\r\n", "picture"),
        ('{"items": ["milk"]}', "program's data"),
        ('<?xml version="1.0"?><list/>', "program's data"),
        ("From: me\nMIME-Version: 1.0\n\n<p>milk</p>", "mail"),
        (bytes(random.Random(1).choices(range(1, 128), k=300)), "not a text file"),
    ],
)
def test_what_is_no_list_is_refused(listed, content, cause):
    with pytest.raises(BladeError, match=cause):
        listed(content)
