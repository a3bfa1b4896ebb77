"""The date reader's rules, on lines of text that stand in for the recogniser's."""

from collections import Counter

import numpy as np
import pytest

from bench.numbers.date_wordings import labels, verdict
from blade_core.text.dates.captions import find_legend
from blade_core.text.dates.choice import DateChoice
from blade_core.text.dates.lots import whole_number
from blade_core.text.dates.ocr_lines import OcrLine
from blade_core.text.ocr.boxes import Box
from blade_core.text.ocr.recognition import ALPHABET, Reading

SHAPE, LETTER, HEIGHT = (1000, 2000), 15, 30


def ocr_lines(lines, left=500, top=400):
    found = []
    for row, text in enumerate(lines):
        steps = np.eye(len(ALPHABET), dtype=np.float32)[[ALPHABET.index(each) for each in text]]
        places = tuple((index + 0.5) / len(text) for index in range(len(text)))
        length = LETTER * len(text)
        box = Box((left + length / 2, top + row * HEIGHT), length, HEIGHT, 0)
        found.append(OcrLine(box, Reading(text, (1.0,) * len(text), places, steps)))
    return found


def date_in(text, order="DMY", **place):
    """`|` starts a new row."""
    return DateChoice([ocr_lines(text.split("|"), **place)] * 2, SHAPE, order, needed=2).date


@pytest.mark.parametrize(
    ("text", "date", "kind"),
    [
        ("Best before end: 03/2027", "2027-03", "best before"),
        ("BEST IF USED BY|SEP 23 22 03:38", "2022-09-23", "best before"),
        ("Use by|09 DEC|L012 B 16:11", "--12-09", "use by"),
        ("O1 N0V", None, None),
        ("Use by O1 N0V", "--11-01", "use by"),
        ("SELL BY March 1st, 2027", "2027-03-01", "sell by"),
        ("BB/MA 2027 MR 01", "2027-03-01", "best before"),
        ("À consommer jusqu'au 1er février 2027", "2027-02-01", "use by"),
        ("À consommer de préférence avant fin août 2027", "2027-08", "best before"),
        ("Mindestens haltbar bis: 14. März 2027", "2027-03-14", "best before"),
        ("zu verbrauchen bis 14.02.", "--02-14", "use by"),
        ("Fecha de caducidad: 5 de enero de 2027", "2027-01-05", "use by"),
        ("Consumir preferentemente antes del 05-01-2027", "2027-01-05", "best before"),
        ("Da consumarsi entro il 12 MAG 2027", "2027-05-12", "use by"),
        ("Da consumarsi preferibilmente entro fine GIU 2027", "2027-06", "best before"),
        ("Ten minste houdbaar tot 12 mrt 2027", "2027-03-12", "best before"),
        ("TGT 12 mei", "--05-12", "use by"),
        ("2021.09.07", "2021-09-07", "date"),
        ("BBE 090926 04:54", "2026-09-09", "best before"),
        ("Display until 12 MAR|Use by 14 MAR", "--03-14", "use by"),
        ("Best before: see lid|12.03.2027", "2027-03-12", "date"),
        # Production dates.
        ("MFG 19 05 25|BBF 18 05 26", "2026-05-18", "best before"),
        ("EXP 18.05.2026|PROD 19.05.2025", "2026-05-18", "use by"),
        ("18.05.2026|19.05.2025", "2026-05-18", "date"),
        ("MFG/EXP 03/2025 03/2027", "2027-03", "use by"),
        ("AUG-24/FEB-26", "2026-02", "date"),
        ("Mfg. date|Best before|030925 23:32|010326", "2026-03-01", "best before"),
        ("PACKED 0N 05/12/2023", "2023-12-05", "made"),
        ("Abgepackt am|05.12.2023", "2023-12-05", "made"),
        ("Best before see lid|Emballé le 05/12/2023", "2023-12-05", "made"),
        ("Dispensed 14/03/2026|Check expiry before use", "2026-03-14", "made"),
        ("Legedatum 12.03.2026|Mindestens haltbar 28 Tage", "2026-03-12", "made"),
        ("Best before end: on base|Roast date 12.03.2026", "2026-03-12", "made"),
        ("Best before 9 months from|packaging: 12/08/2026", "2026-08-12", "made"),
        ("Best within 6 months of 12/08/2026", "2026-08-12", "made"),
        ("Empaqueté le|2026 DE 20", "2026-12-20", "made"),
        ("Packed on|12.03.2026|Use by|19.03.2026", "2026-03-19", "use by"),
        # Offers, prescriptions, and captions that are not understood.
        ("Offer expires 31.12.2027|Best before 14.03.2026", "2026-03-14", "best before"),
        ("Discard after 01/15/2027|Refills until 11/20/2027", "2027-01-15", "use by"),
        ("Best before|14.03.2026|Offer ends|31.12.2027", "2026-03-14", "best before"),
        ("EXP 31.12.2027|Best before 14.03.2026", "2026-03-14", "best before"),
        ("Best before / Bäst före: 14.03.2026", "2026-03-14", "best before"),
        ("Lot AB12 Exp 03/2027", "2027-03", "use by"),
        ("Offer ends|Best before|31.12.2027|14.03.2026", None, None),
        ("MANUFACTURER'S COUPON|EXPIRES 31.12.2027", None, None),
        ("Chicken fillets Use by 19.03.2026", "2026-03-19", "use by"),
        ("Paracetamol 500mg EXP 03/2027", "2027-03", "use by"),
        ("Valid 01.01.2026 - 31.12.2027", None, None),
        ("Promotion runs|01.01.2026 - 31.12.2027", None, None),
        ("Offer valid from 01.01.26 and expires 31.12.27", None, None),
        ("Win a holiday|Terms apply|Expires 31.12.2027", None, None),
        ("Best before|Roasted|12.03.2026", None, None),
        ("EXP 25/08", None, None),
        ("Your wibble expires 31.12.2027", None, None),
        ("Your wibble|expires 31.12.2027", None, None),
        ("Expiry of wibble: 31.12.2027", None, None),
        ("Wibbled|31.12.2027|Best before: see lid", None, None),
        ("31.12.2027 is the closing date", None, None),
        ("Mfg. date|Best before|05.12.2023", None, None),
        ("Best before 9 months from packing|05.12.2023", "2023-12-05", "made"),
        ("05.12.2023|05.72.2024", None, None),
        ("MFG 05.12.2024|EXP 05.12.2023", None, None),
        ("EXP 05.12.2024|EXP 06.12.2024", None, None),
    ],
)
def test_what_is_printed(text, date, kind):
    found = date_in(text)
    assert (found and found.date, found and found.kind) == (date, kind)


@pytest.mark.parametrize(
    "text",
    [
        "LOT 120327",
        "Best before|L 12.03.27",
        "120327",
        "12:03:27",
        "Use by|12.03 €",
        "Best before|10.25 g",
        "Tel. 01 02 23 04 05",
        "01.02.23.04.05",
        "5 012327 120327",
        "12 10 25",
        "© 2024",
        "Rev. 12.03.2024",
        "Offer valid until 12/03/2027",
        "Regulation 2019/11",
        "EXP 31 FEB 2027",
        "EXP 30.02.2027",
        "EXP 12.03.1918",
        "BEST BY M4R 04 2021",
        "EXP Q4 MAR 2021",
        "120CT",
        "Step 2 may take longer",
    ],
)
def test_other_numbers_are_not_dates(text):
    assert date_in(text) is None


@pytest.mark.parametrize(
    ("text", "order", "date", "settled_by"),
    [
        ("03/04/27", "DMY", "2027-04-03", "date order"),
        ("03/04/27", "MDY", "2027-03-04", "date order"),
        ("27/04/23", "YMD", "2027-04-23", "date order"),
        ("27/04/23", "MDY", "2023-04-27", "custom"),
        ("(DD/MM/YY)|03/04/27", "MDY", "2027-04-03", "legend"),
        ("MM/DD/YY 03/04/27", "DMY", "2027-03-04", "legend"),
        ("MFG 03/04/26|EXP 03/25/27", "DMY", "2027-03-25", None),
        ("MFG 03/25/26|EXP 03/04/27", "DMY", "2027-03-04", "other date"),
        ("04/04/27", "MDY", "2027-04-04", None),
        ("EXP 03/27", "DMY", "2027-03", "caption"),
        ("EXP 08/25", "MDY", "2025-08", "caption"),
        ("Expiry date:|AUG 25", "YMD", "2025-08", "caption"),
        ("EXP (MM/DD) 08/25", "MDY", "--08-25", "legend"),
        ("Sell by 08/25", "MDY", "--08-25", "date order"),
        ("Use by 28/11/17", "DMY", "2017-11-28", "date order"),
        ("Use by 28/11/17", "MDY", "2017-11-28", "custom"),
        ("EXP 28 FEB 17", "DMY", "2017-02-28", "date order"),
        ("EXP 09.03.27", "YMD", "2009-03-27", "date order"),
        ("EXP 14.03.27", "DMY", "2027-03-14", None),
        ("Best before|27 JA 30|Meilleur avant", "YMD", "2027-01-30", None),
    ],
)
def test_the_order_is_settled_and_told(text, order, date, settled_by):
    found = date_in(text, order)
    assert (found.date, found.settled_by, found.ambiguous) == (date, settled_by, bool(settled_by))


@pytest.mark.parametrize(
    ("text", "order"),
    [
        ("JJ/MM/AA", "DMY"),
        ("JJ/MM/AAAA", "DMY"),
        ("TT.MM.JJ", "DMY"),
        ("JJ.MM.TT", "YMD"),
        ("AA/MM/JJ", "YMD"),
        ("gg/mm/aaaa", "DMY"),
        ("dd-mm-jjjj", "DMY"),
        ("(M/D/Y)", "MDY"),
        ("MM/YYYY", "MY"),
        ("yummy madam", None),
    ],
)
def test_legends(text, order):
    assert find_legend(text) == order


def test_the_other_ways_to_take_a_date_come_with_it():
    assert date_in("Use by 28/11/17").other_dates == ("2028-11-17",)
    assert date_in("(DD/MM/YY)|Use by 28/11/17").other_dates == ()
    assert date_in("EXP 08/25", "MDY").other_dates == ()


def test_generated_wordings_give_the_last_day_and_never_another():
    verdicts = Counter(
        verdict(label, date_in("|".join(label.lines), label.date_order))
        for label in labels(600, seed=3, held_out=False)
    )
    assert verdicts["wrong"] == 0
    assert verdicts["right"] > 50 * (verdicts["missed"] + verdicts["uncaptioned"])


@pytest.mark.parametrize(
    ("text", "lot"),
    [
        ("LOT 7B330", "7B330"),
        ("Batch No: k2207", "K2207"),
        ("Ch.-B.: 44A17", "44A17"),
        ("N° de lot : 277/01", "277/01"),
        ("Lote 55120 CAD 03/2027", "55120"),
        ("Lotto n. 8812C", "8812C"),
        ("Partij 12-345", "12-345"),
        ("12.03.2027 L2291 14:22", "2291"),
        ("LOT N123", "N123"),
        ("LOT AB123", "AB123"),
        ("LOT 123 A4", None),
        ("Lot: see base", None),
        ("1,5 L 100% juice", None),
        ("LOTION 200", None),
    ],
)
def test_a_lot_is_taken_only_if_its_end_is_plain(text, lot):
    found = whole_number(ocr_lines([text])[0])
    assert (found and found[0]) == lot


def test_passes_must_agree():
    def date_by(*texts):
        return DateChoice([ocr_lines([text]) for text in texts], SHAPE, "DMY", needed=2).date

    assert date_by("EXP 16/08/28") is None
    assert date_by("EXP 16/08/28", "EXP 16/08/20", "EXP 16/08/28") is None
    assert date_by("EXP 16/08/20", "EXP 16/08/20", "EXP 16/08/2027") is None
    assert date_by("10.10.25", "10.10.25", "10:10:25") is None
    assert date_by("EXP 16/08/28", "EXP 16/08/28").date == "2028-08-16"


def test_a_date_at_the_edge_may_run_on():
    assert date_in("EXP 12.03.20", left=SHAPE[1] - 12 * LETTER - 5) is None
    assert date_in("2 MAR 2027", left=3) is None
    assert date_in("12.03.2027", top=SHAPE[0] - HEIGHT) is None  # The last day may be below it.


@pytest.mark.parametrize("order", ["DMY", "MDY", "YMD"])
@pytest.mark.parametrize(
    ("text", "date"),
    [
        ("Best before MAR 28, 1999", None),
        ("Best before 28 MAR, 1999", None),
        ("Best by FEB 28|2019", None),
        ("Do not use before 14/12/2027", None),
        ("Do not use before|14/12/2027", None),
        ("Ne pas utiliser avant le 14/12/2027", None),
        ("If frozen|use by 20/03/2027", None),
        ("Use by 20/12/2026|If frozen use by 20/03/2027", "2026-12-20"),
        ("Keep frozen|Use by 20/03/2027", "2027-03-20"),
        ("Rx# 123456 Exp 12/31/27", None),
        ("Refills: 2|Expires 12/31/27", None),
        ("Rx only|EXP 08/27", "2027-08"),
        ("Free movie ticket inside|EXP 12/31/27", None),
        ("Best before end 03/27", "2027-03"),
        ("BBE 25/12", "--12-25"),
    ],
)
def test_the_words_and_the_year_round_a_date_count_in_every_order(text, date, order):
    found = date_in(text, order)
    assert (found and found.date) == date
