"""A stick says aloud what the command line warns of, and why a file cannot be used."""

import gzip
from pathlib import Path

import openpyxl
import pytest
from openpyxl.comments import Comment

import device.sources
from device.data.import_warnings import Concern, FileWarning, summarised
from device.data.jobs import Content, Imported, Trouble
from device.speech.prompts import import_words, job_words, stick_words
from tests.support.commands import blade_here
from tests.support.exports import open_facts_csv, save_zip
from tests.support.pictures import BEANS, SOUP
from tests.support.registers import fda_json, fda_report
from tests.support.steps import CHOOSE, OPEN_STICK, SCAN, back_to
from tests.support.sticks import FolderDrives, WithStick

OFFICE = b"\xd0\xcf\x11\xe0"


@pytest.fixture
def stick(tmp_path):
    (tmp_path / "stick").mkdir()
    return tmp_path / "stick"


@pytest.fixture
def scanner(data_dir, stick):
    return WithStick(data_dir, FolderDrives(stick))


def put(stick, name, content):
    (stick / name).write_bytes(content if isinstance(content, bytes) else content.encode())


def heard_on_import(scanner):
    scanner.plug_in()
    scanner.do(CHOOSE)
    return scanner.let_it_work().removesuffix(f" {stick_words.can_be_pulled_out()}")


def test_every_concern_has_its_own_short_sentence():
    sentences = {import_words.warnings([FileWarning(each, names=("A",))]) for each in Concern}
    assert len(sentences) == len(Concern)
    assert all(2 < len(each.split()) < 15 for each in sentences)


def test_no_reader_warns_in_a_way_that_a_stick_would_not_say():
    files = Path(device.sources.__file__).parent.rglob("*.py")
    loud = {file.name for file in files if "log.warning(" in file.read_text()}
    assert loud == {"backup.py"}  # It warns as it writes one, and `Saved` tells of that.


def test_any_number_of_warnings_make_one_short_message():
    many = [FileWarning(Concern.COLUMNS_LEFT_OUT, "text", names=("A",))] * 1000
    assert summarised(many) == (FileWarning(Concern.COLUMNS_LEFT_OUT, "", 1000, ("A",) * 8),)


def test_an_older_recordings_report_is_spoken_as_it_was():
    assert "2 rows were left out" in stick_words.imported(Imported(Content.SHEET, 1, refused=2))


@pytest.mark.parametrize(
    ("name", "content", "heard"),
    [
        (
            "a.csv",
            f"barcode,name,Price,Remarks,\n{BEANS},Beans,1,nice,x",
            "1 product imported. 3 columns left out: Price, Remarks and 5.",
        ),
        (
            "a.csv",
            f"barcode;name\n{BEANS};Łosoś".encode("cp1250"),
            "1 product imported. I guessed its accents, so names may be wrong. "
            "Have it saved as UTF-8.",
        ),
        (
            "a.csv",
            f"{BEANS},Beans,Acme",
            "1 product imported. I guessed the columns, so allergens may be missed. "
            "Have headings added.",
        ),
        ("list.csv", "Item,Qty\nmilk,#REF!", "1 item imported. 1 column left out: Qty."),
        ("list.csv", "Item,Qty,Shop\nmilk,2,Corner", "1 item imported. 1 column left out: Shop."),
        (
            "a.csv",
            f"label,aisle,side,section,shelf,product\n765432,1,L,3,1,{BEANS}",
            "1 shelf label imported. I added check digits to the labels. "
            "The map has 1 gap or clash.",
        ),
        (
            "a.csv",
            open_facts_csv(*({"code": code, "product_name": "Soup"} for code in (SOUP, "12"))),
            "Imported. I know 1 product. 1 faulty record left out.",
        ),
        (
            "a.json",
            fda_json(fda_report(f"UPC {SOUP}"), fda_report("Loose nuts", recall_number="F-2")),
            "Imported. 1 open recall. 1 record left out for lack of a barcode.",
        ),
    ],
    ids=range(8),
)
def test_each_kind_of_import_says_its_warnings(scanner, stick, name, content, heard):
    put(stick, name, content)
    assert heard_on_import(scanner) == heard


def test_what_a_workbook_loses_is_said(scanner, stick):
    workbook = openpyxl.Workbook()
    for row in ["EAN", "Name", "Brand"], [BEANS, "Beans", "=A1", *[None] * 100, "far"]:
        workbook.active.append(row)
    workbook.active["B2"].comment = Comment("has milk", "Sam")
    workbook.create_sheet("Old").sheet_state = "hidden"
    workbook.create_sheet("Notes").append(["hello"])
    workbook.save(stick / "a.xlsx")
    assert heard_on_import(scanner) == (
        "1 product imported. It has too many columns, and the last were left out. "
        "2 worksheets left out: Old and Notes. Comments on cells were left out. "
        "Formulas with no result were left out."
    )


def test_the_loss_of_a_damaged_catalog_is_said(scanner, stick, data_dir):
    (data_dir / "imported.sqlite3").write_bytes(b"garbage" * 999)
    put(stick, "a.csv", open_facts_csv({"code": SOUP, "product_name": "Soup"}))
    assert heard_on_import(scanner).endswith("Import any other exports again.")


def test_warnings_that_are_cut_off_are_said_again(scanner):
    warnings = (FileWarning(Concern.ENCODING_GUESSED), FileWarning(Concern.NO_HEADER))
    scanner.plug_in()
    scanner.do(OPEN_STICK, back_to("Save a backup"), CHOOSE)
    scanner.report(Imported(Content.SHEET, 1, warnings=warnings), seconds=6)
    scanner.do(SCAN)
    before = len(scanner.said)
    scanner.wait(20)
    assert "I guessed its accents" in " ".join(scanner.said[before:])


def test_people_for_whom_it_is_not_suitable_are_warned(scanner, stick):
    blade_here("products", "allergens", "add", "milk")
    put(stick, "a.csv", f"barcode,name,ingredients,Not suitable for\n{BEANS},Cake,salt,milk")
    assert heard_on_import(scanner) == "1 product imported."
    assert blade_here("products", "show", BEANS).stdout == "Warning: milk. Cake.\n"


@pytest.mark.parametrize(
    ("name", "content", "trouble"),
    [
        ("Saturday.pdf", b"%PDF-1.4", Trouble.PDF_FILE),
        ("Saturday.txt", b"%PDF-1.4", Trouble.PDF_FILE),
        ("Saturday.DOC", OFFICE, Trouble.OTHER_DOCUMENT),
        ("Saturday.docx", OFFICE, Trouble.OTHER_DOCUMENT),
        ("Saturday.pages", b"PK", Trouble.OTHER_DOCUMENT),
        ("Shopping.json", '["milk"]', Trouble.OTHER_DOCUMENT),
        ("pantry.xls", OFFICE, Trouble.OTHER_SPREADSHEET),
        ("pantry.ods", b"PK", Trouble.OTHER_SPREADSHEET),
        ("Shopping.jpg", b"\xff\xd8\xff", Trouble.PICTURE_FILE),
        ("pantry.7z", b"7z", Trouble.PACKED_FILE),
        ("pantry.gz", gzip.compress(b"milk"), Trouble.PACKED_FILE),
        ("pantry.csv", f"barcode,name\n{BEANS},Молоко".encode("cp1251"), Trouble.UNKNOWN_ENCODING),
        ("pantry.csv", "barcode,name\n123,Milk", Trouble.NO_USABLE_ROW),
        ("pantry.csv", "", Trouble.UNKNOWN_CONTENT),
        ("Shopping.txt", "milk\n" * 301, Trouble.TOO_MANY_ITEMS),
        ("mine.zip", b"PK\x03\x04 cut short", Trouble.DAMAGED_FILE),
    ],
    ids=range(16),
)
def test_a_file_that_cannot_be_used_gets_its_reason(scanner, stick, name, content, trouble):
    put(stick, name, content)
    reason = f"I cannot use 1 file. {Path(name).stem}: {job_words.trouble(trouble)}"
    assert scanner.plug_in().endswith(reason)


def test_a_zipped_backup_must_be_unpacked_and_zipped_photos_are_no_news(scanner, stick):
    save_zip(stick / "mail.zip", {"BLaDE backup 1.zip": b"PK"})
    save_zip(stick / "holiday.zip", {"beach.jpg": b"\xff\xd8"})
    put(stick, "BLaDE stickers 1.pdf", b"%PDF-1.4")
    assert scanner.plug_in().endswith(f"1 file. mail: {job_words.trouble(Trouble.PACKED_FILE)}")


def test_of_many_documents_a_few_are_named_and_a_list_first(scanner, stick):
    for name in ("Shopping", *"abcdefgh"):
        put(stick, f"{name}.pdf", b"%PDF-1.4")
    heard = scanner.plug_in()
    assert "I cannot use 9 files. Shopping, " in heard
    assert heard.count("PDF") == heard.count(" and ") == 1


def test_a_refusal_on_import_gets_its_reason(scanner, stick):
    save_zip(stick / "a.zip", {"blade-backup.json": '{"version": 99}'})
    assert heard_on_import(scanner) == job_words.trouble(Trouble.NEWER_BACKUP)


def test_a_damaged_backup_is_refused_aloud(scanner, stick):
    sound = (Path(__file__).parents[1] / "releases/bb4ebb4/backup.zip").read_bytes()
    put(stick, "a.zip", b"Household.json".join(sound.rsplit(b"household.json", 1)))
    assert heard_on_import(scanner) == job_words.trouble(Trouble.DAMAGED_FILE)


def test_recalls_are_offered_as_recalls(scanner, stick):
    put(stick, "food.json", fda_json([fda_report(f"Beans, UPC {BEANS}")]))
    heard = scanner.plug_in()
    assert "holds 1 list of recalls. List of recalls: food." in heard
