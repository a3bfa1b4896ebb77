import datetime

import pytest

from device.controller.effects import Cue
from device.controller.events import Faulted, PrintRead
from device.controller.scan.scanning import GIVE_UP_S
from device.data.catalog.lookup import Catalog
from device.data.faults import Fault
from device.data.printed import OcrResult, Placing, Wanted
from device.speech.prompts import health_words, print_words
from hw.buttons import Button
from tests.support.commands import blade, events_of
from tests.support.handheld import Handheld
from tests.support.pictures import BEANS, picture_of, save_frames
from tests.support.print_pictures import printed

SCAN, INFO, MODE = Button
LABEL = printed(
    *("Empty the soup into a pan and", "heat it gently for five minutes.", ""),
    *("Contains milk and celery.", "", "Use by 14 March 2026"),
)
GOOD = Placing(has_print=True, is_sharp=True)
PARAGRAPHS = ("Stir well.", "Heat gently.", "Serve hot.")


def in_read_mode(data_dir, **options):
    scanner = Handheld(data_dir, **options)
    for button in (MODE, MODE, SCAN):
        scanner.press(button)
    assert scanner.said[-1] == "Read mode."
    scanner.events.clear()
    return scanner


def places(scanner, placing):
    scanner.handle(PrintRead(OcrResult(Wanted.PLACING, placing=placing)))


def reads(scanner, paragraphs=PARAGRAPHS):
    places(scanner, GOOD)
    scanner.handle(PrintRead(OcrResult(Wanted.PAGE, paragraphs=paragraphs)))


def test_the_date_comes_first_then_the_allergens_then_the_text(data_dir):
    Catalog(data_dir).own.set_avoided(["milk", "peanuts"])
    scanner = in_read_mode(data_dir, reads_print=True)
    scanner.today = datetime.date(2026, 6, 1)
    scanner.show(LABEL)
    assert not scanner.parts.awake
    scanner.wait(40)
    assert scanner.said[1:3] == [
        "Warning: expired. In print: Use by 14 March 2026. Warning: milk. "
        "I may have missed allergens in the print.",
        "It says: Empty the soup into a pan and heat it gently for five minutes.",
    ]
    assert scanner.said[-1] == print_words.the_end()


def test_finding_no_allergen_is_no_all_clear(data_dir):
    Catalog(data_dir).own.set_avoided(["peanuts"])
    reads(scanner := in_read_mode(data_dir))
    assert scanner.said[-1] == "I may have missed allergens in the print."


def test_unread_print_is_told_at_its_place_and_in_the_allergen_caveat(data_dir):
    Catalog(data_dir).own.set_avoided(["milk"])
    reads(scanner := in_read_mode(data_dir), ("[...]", "Free from [...] milk powder"))
    scanner.wait(30)
    assert scanner.said[1:-1] == [
        "Warning: milk. I could not read some of the print, and it may name allergens.",
        "Something I could not read.",
        "It says: Free from. Something I could not read. milk powder.",
    ]


def test_a_table_whose_rows_cannot_be_told_is_announced(data_dir):
    columns = "[unclear table]", "Adults", "Children", "[next column]", "[?] ml"
    reads(scanner := in_read_mode(data_dir), columns)
    scanner.wait(30)
    assert scanner.said[1:-1] == [
        "This may be a table. I cannot tell which lines belong together. First column:",
        "It says: Adults.",
        "Children.",
        "Next column, on its own:",
        "an unclear number millilitres.",
    ]


@pytest.mark.parametrize(("is_legible", "is_read"), [(True, True), (False, False)])
def test_print_that_stays_a_little_soft_is_soon_read(data_dir, is_legible, is_read):
    scanner = in_read_mode(data_dir)
    for _ in range(3):
        places(scanner, Placing(has_print=True, is_legible=is_legible))
        scanner.wait(1)
    assert (print_words.reading() in scanner.said) == is_read


def test_info_steps_through_the_paragraphs_and_a_hold_goes_back(data_dir):
    reads(scanner := in_read_mode(data_dir))
    scanner.wait(1.5)
    scanner.press(INFO)
    scanner.press(INFO)
    scanner.hold(INFO)
    scanner.wait(20)
    scanner.press(INFO)
    scanner.wait(20)
    first, second, third = "It says: Stir well.", *PARAGRAPHS[1:]
    assert scanner.said[1:] == [first, second, third, second, third, print_words.the_end(), first]


def test_an_old_page_does_not_pass_for_the_new_one(data_dir):
    reads(scanner := in_read_mode(data_dir))
    scanner.press(SCAN)
    scanner.press(INFO)
    assert scanner.said[-1].startswith("From an earlier scan:")


@pytest.mark.parametrize(
    ("placing", "rotation", "word"),
    [
        (Placing(True, True, cut_edges=("left",)), 0, "left"),
        (Placing(True, True, cut_edges=("left",)), 90, "up"),
        (Placing(True, True, cut_edges=("bottom", "top")), 0, "farther"),
        (Placing(True, True, is_too_small=True), 0, "closer"),
        (Placing(True, False), 0, "hold still"),
    ],
)
def test_the_hand_is_guided_to_the_print(data_dir, placing, rotation, word):
    places(scanner := in_read_mode(data_dir, camera_rotation=rotation), placing)
    assert scanner.said == [word]
    assert scanner.scanning


def test_print_that_never_fits_is_read_in_the_end_and_said_to_be_cut_off(data_dir):
    scanner = in_read_mode(data_dir)
    for _ in range(10):
        places(scanner, Placing(True, True, cut_edges=("left", "right")))
        scanner.wait(1)
    scanner.handle(PrintRead(OcrResult(Wanted.PAGE, paragraphs=PARAGRAPHS)))
    assert scanner.said[-1] == print_words.cut_off()


def test_a_barcode_gets_no_tone_and_no_answer(data_dir):
    scanner = in_read_mode(data_dir)
    scanner.show(picture_of(BEANS))
    scanner.wait(GIVE_UP_S)
    assert (scanner.tones, scanner.said) == ([], [print_words.no_print()])


def test_it_beeps_while_it_reads_and_says_so_if_nothing_comes(data_dir):
    places(scanner := in_read_mode(data_dir), GOOD)
    scanner.wait(3)
    assert scanner.ears.cues.count(Cue.READING) >= 4
    scanner.wait(60)
    assert scanner.said == ["Reading.", print_words.not_read()]


def test_with_no_model_it_says_so_at_each_press(data_dir):
    scanner = in_read_mode(data_dir)
    scanner.handle(Faulted(Fault.PRINT))
    assert not scanner.scanning
    scanner.wait(10)
    scanner.press(SCAN)
    assert scanner.said == [health_words.failed(Fault.PRINT)] * 2


def test_a_replay_of_one_still_reads_it_even_if_it_is_cut_off(tmp_path):
    frames = save_frames(tmp_path / "frames", [LABEL[100:, :]])
    result = blade("replay", frames, "--mode", "read", "--json", "--overlay", tmp_path / "seen")
    events = events_of(result)
    assert [(e["date"], e["kind"]) for e in events if e["event"] == "date"] == [
        ("2026-03-14", "use by")
    ]
    assert any("Contains milk" in e["text"] for e in events if e["event"] == "speech")
    assert result.returncode == 0
