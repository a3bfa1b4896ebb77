"""Only a notice that is understood whole can show that a pack is not in it."""

import json
from datetime import date
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from device.data.reads import PackDate
from device.data.recalls.matching import RecallVerdict, verdict_on
from device.data.recalls.recall import Batch, Recall

GTIN = "00041234567891"
MISSES = {RecallVerdict.OTHER_LOT, RecallVerdict.OTHER_DATE, RecallVerdict.DATE_BUT_OTHER_LOT}
RIGHT = {
    "listed": {RecallVerdict.LOT, RecallVerdict.DATE},
    "maybe": {RecallVerdict.LOT, RecallVerdict.DATE, RecallVerdict.UNKNOWN},
    "other": {RecallVerdict.OTHER_LOT, RecallVerdict.OTHER_DATE},
    "all": {RecallVerdict.EVERY_PACK},
}
LINES = Path(__file__).with_name("recall_wordings.txt").read_text().splitlines()
WORDINGS = [line.split("|") for line in LINES if not line.startswith("#")]


def verdict(text, lot="", day="", language="en", **fields):
    listed = {"batches": (Batch(text),)} if language == "fr" else {"batch_text": text}
    recall = Recall(language=language, gtin=GTIN, **listed, **fields)
    return verdict_on(recall, lot, PackDate(date.fromisoformat(day), False) if day else None)


@pytest.mark.parametrize(("label", "language", "lot", "day", "text"), WORDINGS)
def test_awkward_wordings(label, language, lot, day, text):
    assert verdict(text, lot, day, language) in RIGHT[label]


@given(st.sampled_from(["zorp", "+", "~", "*", "<", "…", "→", "?", "£"]), st.integers(0, 9))
def test_one_unknown_word_or_sign_anywhere_spoils_a_plain_list(stranger, place):
    words = ["Lots", "4711", ",", "4712", ";", "best", "by", "4/19/26", "."]
    assert verdict(" ".join(words), "99", "2027-01-01") is RecallVerdict.OTHER_LOT
    words.insert(place, stranger)
    assert verdict(" ".join(words), "99", "2027-01-01") is RecallVerdict.UNKNOWN


@given(st.lists(st.sampled_from([word for row in WORDINGS for word in row[4].split()])))
def test_a_lot_that_the_text_holds_is_never_a_miss(words):
    assert verdict(" ".join([*words, "Lot 5150"]), "5150", "2026-04-10") not in MISSES


@pytest.mark.parametrize(
    "fields",
    [
        {"product": "Plum jam, all lots"},
        {"product": "Plum jam, made since March"},
        {"product": "Plum jam, 4/9/26 to 5/9/26"},
        {"product": "Plum jam ..."},
        {"reason": "Listeria. The recall was expanded."},
        {"remarks": "Le lot 4715 aussi."},
        {"hides_others": True},
    ],
)
def test_the_rest_of_the_notice_counts_too(fields):
    assert verdict("Lot 4711", "4715", product="Plum jam, UPC codes 1") is RecallVerdict.OTHER_LOT
    assert verdict("Lot 4711", "4715", **fields) is RecallVerdict.UNKNOWN


def test_an_exception_or_a_day_of_making_is_no_match():
    assert verdict("All lots except 4711", "4711") is RecallVerdict.UNKNOWN
    assert verdict("Produced on 4/9/2026", day="2026-04-09") is RecallVerdict.UNKNOWN


def test_real_notices_are_often_understood(product_samples):
    reports = json.loads((product_samples / "openfda-food-recalls.json").read_text())["results"]
    verdicts = [verdict(each["code_info"], "QQQQ", "2040-01-01") for each in reports]
    assert sum(each in MISSES for each in verdicts) >= 90
    assert verdicts.count(RecallVerdict.EVERY_PACK) >= 30
