"""What is said of a recall, which is never that a pack is safe."""

from datetime import date

import pytest

from device.data.catalog.product import Entry, Product
from device.data.reads import PackDate
from device.data.recalls.recall import Batch, Recall
from device.speech.product.answers import answer
from device.speech.product.recall_reasons import brief_reason
from device.speech.product.recalls import details

GTIN = "09521234500018"
DAY = date(2026, 3, 1)
LOT_MATCHES, DATE_MATCHES = "This pack's lot matches", "This pack's date matches"
OTHER_LOT = "This pack's lot does not match, but the list may be incomplete."
OTHER_DATE = "This pack's date does not match, but the list may be incomplete."
UNSURE = "I cannot tell whether this pack is one of them."


def said(*recalls, lot="", day=None, today=None, avoided=()):
    beans = Product(GTIN, "Beans", ingredients="beans, water, salt")
    entry = Entry(GTIN, own=beans, recalls=recalls, avoided=avoided)
    return answer(entry, GTIN, PackDate(day, True) if day else None, today, lot=lot).text


@pytest.mark.parametrize(
    ("listed", "lot", "day", "verdict"),
    [
        ("Lot 4711A, 4712B", "4712b", None, LOT_MATCHES),
        ("Lot codes: 79-21-030216", "7921030216", None, LOT_MATCHES),
        ("Lot# L0815", "815", None, LOT_MATCHES),
        ("Lot 4711A, 4712B", "4713A", None, OTHER_LOT),
        ("Lot 4711A, 4712B", "4711", None, UNSURE),
        ("Lot 4711, best before 12/26/2026", "26", None, OTHER_LOT),
        ("Lots 4711 through 4790", "4750", None, UNSURE),
        ("Lots 4711-4790", "4750", None, UNSURE),
        ("All lots beginning with 47", "4750", None, UNSURE),
        ("Best by 4/9/2026", "4750", None, UNSURE),
        ("Best by 4/9/2026, 4/11/26", "", date(2026, 4, 11), DATE_MATCHES),
        ("Best by 4/9/2026, 4/11/26", "", date(2026, 4, 10), OTHER_DATE),
        ("Use by Apr 9, 2026 thru 11 APR 2026", "", date(2026, 4, 10), DATE_MATCHES),
        ("Dates between 4/9/26 and 4/11/26", "", date(2026, 4, 10), DATE_MATCHES),
        ("Exp 04/2026", "", date(2026, 4, 10), DATE_MATCHES),
        ("Best before Aug-02-26 and any earlier date", "", date(2026, 4, 10), UNSURE),
        ("Use By Start Date: 4/2/2026 End Date: 4/23/2026", "", date(2026, 4, 10), UNSURE),
        ("Best by 4/9, 4/10 and 4/11/2026", "", date(2026, 4, 10), UNSURE),
        ("Lot 4711, best by 4/9/2026", "99", date(2026, 4, 9), "though its lot does not"),
        ("", "4711", date(2026, 4, 9), UNSURE),
    ],
)
def test_a_pack_is_compared_with_free_text(listed, lot, day, verdict):
    text = said(Recall(DAY, "Glass.", batch_text=listed), lot=lot, day=day)
    assert text.startswith("Warning: some batches were recalled on 1 March 2026. Glass. ")
    assert verdict in text.partition("Beans")[0]


@pytest.mark.parametrize(
    ("batch", "lot", "day", "verdict"),
    [
        (Batch("26113 b"), "26113B", None, LOT_MATCHES),
        (Batch("26113 b"), "26114B", None, OTHER_LOT),
        (Batch("du 26100 au 26200"), "26114", None, UNSURE),
        (Batch("tous les lots", DAY, date(2026, 3, 9)), "1", date(2026, 3, 5), DATE_MATCHES),
        (Batch("tous les lots", DAY, date(2026, 3, 9)), "1", date(2026, 3, 10), OTHER_DATE),
        (Batch("tous les lots", DAY, date(2026, 3, 9)), "1", None, UNSURE),
        (Batch("tous les lots"), "1", None, "all batches were recalled"),
    ],
)
def test_a_pack_is_compared_with_listed_batches(batch, lot, day, verdict):
    assert verdict in said(Recall(DAY, batches=(batch,)), lot=lot, day=day)


def test_of_two_recalls_the_one_that_matches_is_said():
    newer, older = (
        Recall(DAY, "Glass", batch_text="Lot 1"),
        Recall(None, "Lead", batch_text="Lot 2"),
    )
    assert said(newer, older, lot="2") == (
        "Warning: some batches were recalled. Lead. This pack's lot matches the recall. "
        "1 more recall, under Info. Beans."
    )


def test_a_recall_ends_only_by_a_clock_that_is_sure():
    recall = Recall(DAY, ends=date(2026, 4, 1))
    days = None, date(2026, 4, 1), date(2026, 4, 2)
    assert ["recalled" in said(recall, today=day) for day in days] == [True, True, False]


def test_a_partial_code_is_not_stated_as_fact():
    assert said(Recall(DAY, is_partial=True)).startswith("Warning: this seems to be a product")


@pytest.mark.parametrize(
    "reason",
    [
        *("Undeclared peanuts.", "The label does not declare peanuts.", "arachide non déclarée"),
        *("Labelled peanut-free in error.", "Peanuts were found in it.", "Cross-contact: PEANUT"),
        *(
            "The label says no peanuts.",
            "mention « sans arachide » erronée",
            "Isn't free of peanuts",
        ),
    ],
)
def test_an_undeclared_allergen_is_a_warning(reason):
    assert said(Recall(DAY, reason), avoided=("peanuts",)).startswith(
        "Warning: may contain peanuts."
    )


def test_no_recalled_product_sounds_clear_of_allergens():
    assert said(avoided=("milk",)).endswith("None of yours listed.")
    assert said(Recall(DAY, "The wrong soup is in the can."), avoided=("milk",)).endswith("Beans.")


@pytest.mark.parametrize(
    ("reason", "brief"),
    [
        ("Acme Inc. was told by a customer. It may contain E. coli.", "It may contain E. coli"),
        (
            "The firm that makes these is recalling several of its products in some states "
            "because they may be contaminated with Listeria.",
            "may be contaminated with Listeria",
        ),
    ],
)
def test_the_reason_is_cut_to_the_hazard(reason, brief):
    assert brief_reason(reason) == (brief, False)


LONG = "The firm that makes these and many other products for shops in several states says that "


@pytest.mark.parametrize(
    "reason",
    [
        "Product labelled dairy free contains milk.",
        "The label says gluten free. The bars contain wheat.",
        "Tested for Salmonella; none found. The jars may burst.",
        f"{LONG}no Listeria was found, but the seals can fail.",
        f"{LONG}it does not contain Salmonella as first reported, but glass.",
        f"{LONG}they were tested for Listeria. They had too much lead.",
        f"{LONG}Salmonella was suspected. That was ruled out, and the cause is mould.",
        f"{LONG}the sterilising step for the cans, which kills spores, was not carried out.",
        "Le fabricant précise, après les analyses menées dans son usine, l'absence de listéria "
        "mais un défaut de soudure.",
    ],
)
def test_a_reason_that_a_cut_could_turn_round_is_said_whole(reason):
    assert brief_reason(reason) == (reason.rstrip("."), False)


def test_a_reason_that_is_too_long_to_say_whole_is_left_to_info():
    assert said(Recall(DAY, f"{LONG * 3}it is not safe.")).endswith("2026. More under Info. Beans.")


def test_a_month_is_not_taken_for_a_doubt():
    reason = f"{LONG}tubs sold since May 1 contain Salmonella"
    assert brief_reason(reason) == (reason, False)


def test_sizes_among_the_lots_are_not_spelled():
    (said,) = details([Recall(batch_text="1.75oz and 500mg packs, lot 4711")])
    assert "1.75oz and 500mg packs, lot 4 7 1 1" in said
