"""A walker who knows only the words, in stores laid out on a floor plan of the test's own."""

import re
import tempfile
from pathlib import Path

from hypothesis import given
from hypothesis import strategies as st

from blade_core.msi.symbol import Check
from device.data.shop.places import nearest, route_rank
from device.sources.household.store_map import Numbering, read_store_sheet
from device.speech.prompts.routes import instruction

WORDS = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight"]
SECTIONS = 4
# Aisle, side (-1 is left, walking in), section from the front, shelf from the floor, position.
small = st.integers(1, 3)
addresses = st.tuples(
    small, st.sampled_from([-1, 1]), st.integers(1, SECTIONS), small, st.integers(1, 5)
)
stores = st.lists(addresses, min_size=2, max_size=60, unique=True)


def mapped(store, numbering):
    """Each address's spot, by way of a sheet that counts as `numbering` says."""
    rows = []
    for number, (aisle, side, section, shelf, position) in enumerate(store):
        section = SECTIONS + 1 - section if numbering.sections_from_left and side > 0 else section
        shelf = 4 - shelf if numbering.shelves_from_top else shelf
        label = Check.MOD_10.completed(str(100_000 + number))
        rows.append(f"{label},{aisle},{'LR'[side > 0]},{section},{shelf},{position},")
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "store.csv").write_text("\n".join(rows))
        spots = read_store_sheet(path, Check.MOD_10, numbering).spots
    return {store[int(label.msi[:-1]) - 100_000]: spot for label, spot in spots.items()}


def follow(words, here, store):
    """The labels that may be in front of someone who has done as told."""
    aisle, side, section, shelf, _ = here

    def steps(thing, forwards, backwards):
        found = re.search(rf"(\w+) {thing} (?:to your )?({forwards}|{backwards})", words.lower())
        if not found:
            return 0
        return WORDS.index(found[1]) * (1 if found[2] == forwards else -1)

    if aisles := steps("aisles?", "on", "back"):
        assert words.startswith(f"Aisle {aisle + aisles},")
        return [each for each in store if each[0] == aisle + aisles]
    side = -side if words.startswith("Turn round") else side
    # Facing the right-hand side, the right hand points to the front of the store.
    section -= side * steps("sections?", "right", "left")
    shelf += steps("shel(?:f|ves)", "up", "down")
    row = sorted(each for each in store if each[:4] == (aisle, side, section, shelf))
    labels = steps("labels?", "right", "left")
    return [row[row.index(here) + labels]] if labels else row


@given(stores, st.booleans(), st.booleans(), st.data())
def test_following_the_instructions_reaches_any_item_from_any_label(store, top, left, data):
    if left:  # Counted from each side's own left, only whole aisles line up.
        store = list({*store, *((aisle, 1, n, 1, 1) for aisle in (1, 2, 3) for n in (1, SECTIONS))})
    spots = mapped(store, Numbering(top, left))
    goals = data.draw(st.lists(st.sampled_from(store), min_size=1, max_size=3))
    for here in store:
        for _ in range(6):
            if here in goals:
                break
            goal = nearest(spots[here], [spots[each] for each in goals])
            reached = follow(instruction(spots[here], goal), here, store)
            here = reached[data.draw(st.integers(0, 60)) % len(reached)]
        assert here in goals


def test_the_route_goes_up_one_aisle_and_down_the_next():
    route = [(1, 1, 1, 1, 1), (1, -1, 4, 1, 1), (3, 1, 3, 1, 1), (3, 1, 1, 1, 1)]
    spots = mapped(route[::-1], Numbering())
    ranks = route_rank(list(spots.values()))
    assert [ranks[spots[each]] for each in route] == [0, 1, 2, 3]
