import itertools
import subprocess

import numpy as np
import pytest

from blade_core import Symbology
from blade_core.decode.check_search import best_valid, confident_string
from blade_core.layouts import EAN_8, EAN_13, LAYOUTS, WIDTHS, encode, reversed_symbols
from blade_core.symbology import RETAIL, gtin_of, has_valid_check
from device.simulator.numbers import random_number

ZINT_NAMES = {"EAN-13": "EANX", "EAN-8": "EANX", "UPC-A": "UPCA", "UPC-E": "UPCE"}


def symbols_of(layout, edges):
    widths = np.diff(edges)
    starts = layout.first_edges[layout.digit_parts]
    return np.array([WIDTHS.tolist().index(widths[at : at + 4].tolist()) for at in starts])


@pytest.mark.parametrize("symbology", RETAIL)
def test_the_encoder_agrees_with_zint(symbology):
    random = np.random.default_rng(0)
    texts = [random_number(symbology, random) for _ in range(300)]
    command = ["zint", "-b", ZINT_NAMES[symbology], "--batch", "--dump", "-i", "-"]
    bodies = "".join(text[:-1] + "\n" for text in texts)  # zint adds its own check digit
    dumps = subprocess.run(command, input=bodies, capture_output=True, text=True, check=True).stdout
    for text, dump in zip(texts, dumps.splitlines(), strict=True):
        bits = "".join(f"{int(nibble, 16):04b}" for nibble in dump.replace(" ", "")).rstrip("0")
        assert np.diff(encode(symbology, text)).tolist() == [
            len(list(run)) for _, run in itertools.groupby(bits)
        ]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_search_returns_only_valid_numbers_in_order_of_cost(layout):
    random = np.random.default_rng(1)
    for _ in range(50):
        costs = random.random((layout.digits, 20), np.float32)
        strings, totals = best_valid(layout, costs, count=5)
        assert list(totals) == sorted(totals)
        assert len({tuple(string) for string in strings}) == 5
        for string in strings:
            assert has_valid_check(gtin_of(*layout.number(string)))


def test_the_search_matches_brute_force_with_pair_costs():
    random = np.random.default_rng(2)
    costs = random.random((8, 20), np.float32)
    costs[:, 4:10] = costs[:, 14:] = 99  # leaves 4 ** 8 strings each way
    pairs = random.random((7, 20, 20), np.float32)
    digits = np.array(list(itertools.product(range(4), repeat=8)))
    valid = digits[digits @ [3, 1, 3, 1, 3, 1, 3, 1] % 10 == 0]
    strings = np.concatenate([valid, valid[:, ::-1] + 10])
    totals = costs[range(8), strings].sum(1) + pairs[range(7), strings[:, :-1], strings[:, 1:]].sum(
        1
    )
    assert best_valid(EAN_8, costs, pairs, count=4)[1] == pytest.approx(np.sort(totals)[:4])


@pytest.mark.parametrize("turn", [lambda symbols: symbols, reversed_symbols])
def test_the_check_digit_mends_one_doubtful_digit_but_not_two(turn):
    text = random_number(Symbology.EAN_13, np.random.default_rng(3))
    truth = turn(symbols_of(EAN_13, encode(Symbology.EAN_13, text)))
    costs = np.full((12, 20), 10, np.float32)
    costs[range(12), truth] = 1
    costs[2, truth[2] ^ 1] = 0
    assert EAN_13.number(confident_string(EAN_13, costs, margin=5)) == ("EAN-13", text)
    assert confident_string(EAN_13, costs, margin=50) is None
    costs[8, (truth[8] + 10) % 20] = 0
    assert confident_string(EAN_13, costs, margin=5) is None
