import numpy as np
import pytest

from blade_core import Symbology
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Product, VoiceLabel
from device.data.faults import Fault
from device.data.label_audio import wav_of
from device.data.shop.shopping import Shopping
from device.simulator import printing, shop
from device.simulator.shop import STOCK, pack_view, shaken, shelf_view
from device.speech.prompts import health_words, scan_words, shop_words
from hw.buttons import Button
from hw.speaker import RATE
from tests.support.commands import blade, blade_here, events_of
from tests.support.handheld import Handheld
from tests.support.hearing import hum, pitch_of
from tests.support.pictures import BEANS, SOUP, picture_of, save_frames
from tests.support.symbols import drawn

SCAN, INFO, MODE = Button
JAM, SWEET_BEANS, RICE = shop.WANTED


@pytest.fixture
def scanner(data_dir):
    shop.set_up(data_dir)
    scanner = Handheld(data_dir)
    scanner.press(MODE)
    return scanner


def look(scanner, view):
    """Everything said in answer to one scan."""
    before = len(scanner.answers)
    scanner.press(SCAN)
    for frame in range(12):
        if scanner.scanning:
            scanner.show(shaken(view, frame) if view.shape == shop.VIEW else view, seconds=0.1)
    return " ".join(scanner.answers[before:])


def tap(scanner, *buttons):
    for button in buttons:
        scanner.press(button)
    return scanner.said[-1]


def test_shopping_for_three_items_with_one_wrong_pack(scanner, data_dir):
    assert scanner.said == [
        "Shelf mode.",
        "Demo Market. 3 items to get. Next: Demo Kitchen, Sweet beans. "
        "It is in aisle 1, left side, section 3, shelf 1.",
    ]
    assert look(scanner, shelf_view((1, "left", 1, 2, 1))) == (
        "Two sections to your right, one shelf down. "
        "This is aisle 1, left side, section 1, shelf 2. Demo Farm, Spiced beans."
    )
    assert look(scanner, shelf_view((1, "left", 3, 1, 1))).startswith("Two labels to your right.")
    assert look(scanner, shelf_view(SWEET_BEANS)).endswith(shop_words.scan_the_pack())
    assert look(scanner, pack_view(SWEET_BEANS)) == (
        "That is it. Demo Kitchen, Sweet beans. Ticked off. 2 items to get. "
        "Next: Demo Farm, Garden rice. Aisle 2, one aisle on. Then the right side, section 2."
    )

    assert look(scanner, shelf_view((2, "left", 1, 2, 2))).startswith(
        "Turn round, one section to your left."
    )
    assert look(scanner, shelf_view(RICE)).startswith("Here it is: Demo Farm, Garden rice.")
    assert look(scanner, pack_view((2, "right", 2, 2, 2))) == (
        "Not that one. This is: Demo Mills, Garden rice. You want Demo Farm, Garden rice."
    )
    assert "Aisle 4, two aisles on." in look(scanner, pack_view(RICE))

    scanner = Handheld(data_dir)  # The power was cut.
    assert "1 item to get. Next: Demo Mills, Lemon jam." in tap(scanner, MODE)
    look(scanner, shelf_view(JAM))
    assert look(scanner, pack_view(JAM)).endswith(shop_words.list_done())
    assert all(item.done for item in Shopping(data_dir).items())


def test_the_demo_plays_such_a_trip_through_the_real_processes(tmp_path):
    events = events_of(blade("demo", "--shop", "--json", "--wav", tmp_path / "a.wav"))
    said = " ".join(event["text"] for event in events if event["event"] == "speech")
    assert (said.count("That is it."), said.count("Not that one.")) == (3, 1)
    assert said.endswith(shop_words.list_done())


def test_a_replay_in_shelf_mode_leaves_the_real_list_alone(scanner, data_dir, tmp_path):
    frames = [shelf_view(SWEET_BEANS)] * 12 + [pack_view(SWEET_BEANS)] * 25
    result = blade("replay", save_frames(tmp_path / "frames", frames), "--shelf", "--hold")
    assert "Ticked off." in result.stdout
    assert not any(item.done for item in Shopping(data_dir).items())


@pytest.mark.parametrize(("off_centre", "position"), [(140, 2), (-140, 2), (200, 1), (-200, 3)])
def test_the_label_nearest_the_centre_wins(scanner, off_centre, position):
    look(scanner, shelf_view((3, "left", 1, 1, 2), off_centre))
    [read] = [event for event in scanner.events if event["event"] == "read"]
    assert (read["text"], read["gtin"]) == (STOCK[3, "left", 1, 1, position].label, None)


def test_a_damaged_label_in_the_middle_does_not_hand_over_to_its_neighbour(scanner):
    view = shelf_view((3, "left", 1, 1, 2), 100).copy()
    view[:, 570:580] = 235
    scanner.press(SCAN)
    scanner.show(view, seconds=3)
    assert scanner.scanning


def test_stripes_in_the_middle_of_a_pack_do_not_hide_its_barcode(scanner):
    view = printing.print_side(shop.VIEW, "", line_height=14, seed=0)
    icing = np.random.default_rng(0).integers(0, 2, (3, 70), np.uint8) * 170 + 40
    printing.stick(view, np.kron(icing, np.ones((30, 3), np.uint8)), (480, 270))
    product = STOCK[RICE].product
    printing.stick(view, printing.print_label(Symbology.EAN_13, product.gtin[1:], 2), (160, 420))
    assert product.name in look(scanner, view)


def test_a_square_code_that_does_not_read_is_steered_to(scanner):
    view = drawn("DATAMATRIX", f"[01]{STOCK[RICE].product.gtin}", module=5).copy()
    y, x = (side // 2 for side in view.shape)
    middle = np.s_[y - 25 : y + 25, x - 25 : x + 25]
    view[middle] = view[middle].T.copy()
    assert look(scanner, view) == ""
    assert scanner.tones


def test_msi_is_read_only_in_shelf_mode(scanner):
    assert tap(scanner, MODE, MODE) == scan_words.product_mode()
    assert look(scanner, shelf_view(RICE)) == ""


def test_info_steps_through_the_list_and_then_labels_only_say_where(scanner):
    assert tap(scanner, INFO) == scanner.said[1]
    assert tap(scanner, INFO).startswith("Next: Demo Farm, Garden rice.")
    assert tap(scanner, INFO, INFO) == shop_words.no_item_chosen()
    assert look(scanner, shelf_view(RICE)) == (
        "Aisle 2, right side, section 2, shelf 2. Demo Farm, Garden rice."
    )
    assert tap(scanner, INFO, INFO).startswith(
        "Next: Demo Kitchen, Sweet beans. Aisle 1, one aisle back"
    )


def test_an_empty_pack_at_home_is_added_and_never_ticked_off(scanner, data_dir):
    assert look(scanner, pack_view(SWEET_BEANS)).endswith("It is on your list.")
    assert look(scanner, pack_view((3, "left", 1, 1, 1))).endswith(shop_words.hold_to_add())
    scanner.hold(INFO)
    assert scanner.said[-1] == "Added to your list. 4 items to get."
    assert "aisle 3" in blade_here("list", "show").stdout.splitlines()[2]


@pytest.mark.parametrize(
    ("line", "when_chosen", "at_a_label"),
    [
        (
            "candles 9529999999993",
            "This store does not have it.",
            "This store does not have candles.",
        ),
        (
            "candles",
            "Nothing in this store's map has that name.",
            "Nothing in this store's map is called candles.",
        ),
    ],
)
def test_an_item_that_is_not_found_is_said_so_and_can_be_ticked_by_hand(
    scanner, line, when_chosen, at_a_label
):
    blade_here("list", "add", line)
    assert (
        tap(scanner, *[INFO] * 4)
        == f"Next: candles. {when_chosen} Tap Info to move on, or hold Info to tick it off."
    )
    assert look(scanner, shelf_view(RICE)).startswith(at_a_label)
    tap(scanner, *[INFO] * 6)
    scanner.hold(INFO)
    assert scanner.said[-1].startswith("Ticked off: candles. 3 items to get.")


def test_after_a_failed_scan_holding_info_changes_nothing(scanner):
    look(scanner, pack_view((3, "left", 1, 1, 1)))
    scanner.press(SCAN)
    scanner.wait(41)
    scanner.hold(INFO)
    assert scanner.said[-2:] == [shop_words.no_label_found(), shop_words.scan_to_add()]


def test_after_a_purchase_info_reaches_the_next_item_and_the_packs_allergens(scanner):
    look(scanner, shelf_view(SWEET_BEANS))
    look(scanner, pack_view(SWEET_BEANS))
    tap(scanner, INFO, INFO)
    scanner.wait(15)
    assert "Next: Demo Farm, Garden rice." in " ".join(scanner.said[-4:])
    assert tap(scanner, INFO).startswith("Allergens")


def test_an_unknown_label_a_missing_map_and_a_damaged_one(scanner, data_dir, tmp_path):
    (tmp_path / "Corner shop.csv").write_text(f"7654320,1,L,1,1,1,{BEANS}")
    blade_here("store", "import", tmp_path / "Corner shop.csv")
    assert look(scanner, shelf_view(RICE)).startswith(
        "Unknown shelf label, not in the map of Corner"
    )
    scanner.hold(MODE)
    assert tap(scanner, *[MODE] * 4, INFO).startswith("Demo Market. 3 items")
    scanner.press(SCAN)
    for name in ("corner SHOP", shop.NAME):
        blade_here("store", "remove", name)
    assert look(scanner, shelf_view(RICE)).startswith(shop_words.no_map())
    (data_dir / "shopping.sqlite3").write_bytes(b"garbage" * 999)
    assert look(scanner, shelf_view(RICE)) == health_words.failed(Fault.STORE_MAP)


def test_a_shop_whose_labels_carry_the_products_own_barcode(data_dir, tmp_path):
    beans = Product("0" + BEANS, "Beans", allergens="mustard")
    Catalog(data_dir).add([beans, Product("0" + SOUP, "Soup")])
    Catalog(data_dir).own.set_avoided(["mustard"])
    (tmp_path / "a.csv").write_text(f"{SOUP},1,L,1,1,1,{SOUP}\n{BEANS},1,L,1,1,2,{BEANS}")
    blade_here("store", "import", tmp_path / "a.csv")
    blade_here("list", "add", "beans")
    scanner = Handheld(data_dir)
    scanner.press(MODE)
    assert look(scanner, picture_of(SOUP)).startswith("One label to your right.")
    assert look(scanner, picture_of(BEANS)).startswith("Here it is")
    assert look(scanner, picture_of(SOUP)).startswith("Not that one. This is: Soup.")
    assert look(scanner, picture_of(BEANS)).startswith("Here it is")
    assert look(scanner, picture_of(BEANS)).startswith("Warning: mustard. That is it. Beans.")


def test_holding_info_at_the_right_label_ticks_the_item_off(scanner, data_dir):
    assert look(scanner, shelf_view(SWEET_BEANS)).startswith("Here it is")
    scanner.hold(INFO)
    assert scanner.said[-1].startswith("Ticked off: Demo Kitchen, Sweet beans. 2 items to get.")
    assert sum(item.done for item in Shopping(data_dir).items()) == 1


def test_an_item_known_only_by_its_voice_label_is_played(data_dir):
    Catalog(data_dir).own.save_label(VoiceLabel("0" + SOUP, wav_of(hum(300), RATE)))
    blade_here("list", "add", SOUP)
    scanner = Handheld(data_dir)
    scanner.press(MODE)
    assert scanner.said[-1].endswith("1 item to get. Next:")
    assert [pitch_of(samples) for samples in scanner.ears.played] == [300]
    scanner.hold(INFO)
    assert scanner.said[-2:] == ["Ticked off:", shop_words.list_done()]
    assert len(scanner.ears.played) == 2
