"""A store's sheet of shelf labels, checked and turned into a map."""

import itertools
import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from blade_core.msi.symbol import Check
from device.data.catalog.gtins import gtins_of
from device.data.import_warnings import Concern, warn
from device.data.shop.labels import LabelScheme, ShelfLabel, label_digits
from device.data.shop.places import Side, Spot
from device.data.text import folded
from device.errors import BladeError
from device.sources.household.map_columns import COLUMNS, PLACE, SIDES
from device.sources.household.product_sheet import MAX_CELL
from device.sources.limits.memory import memory_limited
from device.sources.sheets.table import Place, Row, read_table, warn_of_left_out, warn_of_refused


@dataclass(frozen=True)
class Numbering:
    """How the store counts, where it departs from the usual."""

    shelves_from_top: bool = False
    sections_from_left: bool = False  # facing each side, instead of from the front of the aisle


@dataclass(frozen=True)
class _Line:
    digits: str
    aisle: str
    side: Side
    section: int
    shelf: int
    position: int
    gtins: tuple[str, ...]
    cells: Mapping[str, str] = field(compare=False)


@dataclass(frozen=True)
class StoreSheet:
    spots: dict[ShelfLabel, Spot]
    refused: dict[Place, str]
    notes: list[tuple[Place, str]]  # about rows that were kept
    added_check_digits: bool


def read_store_sheet(
    path: Path,
    check: Check,
    numbering: Numbering = Numbering(),
    has_check_digits: bool | None = None,
    encoding: str | None = None,
) -> StoreSheet:
    lines: dict[Place, _Line] = {}
    refused: dict[Place, str] = {}
    with memory_limited(path):
        rows = list(read_table(path, COLUMNS, encoding))
    has_positions = any(row.cells["position"] for row in rows)
    for row in rows:
        try:
            lines[row.place] = _parse(row, has_positions)
        except BladeError as error:
            refused[row.place] = str(error)
    labelling = LabelScheme.of([line.digits for line in lines.values()], check, has_check_digits)
    labels = {}
    for place, line in lines.items():
        try:
            labels[place] = labelling.label(line.digits)
        except BladeError as error:
            refused[place] = str(error)
    refused |= _duplicates(labels, lines)
    kept = {place: line for place, line in lines.items() if place not in refused}
    if not has_positions:
        _require_one_label_a_shelf(path, kept)
    spots = {labels[place]: spot for place, spot in _spots(kept, numbering).items()}
    sheet = StoreSheet(
        spots, dict(sorted(refused.items())), sorted(_notes(kept)), not labelling.has_check_digits
    )
    if kept:
        warn_of_left_out(column for row in rows if not row.fault for column in row.others)
        _warn_of(sheet, check)
    return sheet


def _warn_of(sheet: StoreSheet, check: Check) -> None:
    warn_of_refused(sheet.refused)
    for place, note in sheet.notes:
        warn(Concern.MAP_ODDITIES, f"Note on {place}: {note}")
    if sheet.added_check_digits:
        text = f"The labels fail the {check} check, so check digits were added to them."
        warn(Concern.CHECK_DIGITS_ADDED, text)


def _require_one_label_a_shelf(path: Path, lines: Mapping[Place, _Line]) -> None:
    """Raises if two labels share a shelf: row order is no safe guess at their positions."""
    for first, *others in _groups(lines, lambda place: _address(lines[place])):
        if others:
            raise BladeError(
                f"cannot import {path}: it needs a position column, "
                f"because {first} and {others[0]} are on the same shelf"
            )


def _parse(row: Row, has_positions: bool) -> _Line:
    cells = row.cells if has_positions else {**row.cells, "position": "1"}
    row.check()
    for column, cell in cells.items():
        if not cell and column in ("label", *PLACE):
            raise BladeError(f"it has no {column}")
        if len(cell) > MAX_CELL:
            raise BladeError(f"its {column} is longer than the limit of {MAX_CELL} characters")
    if (side := SIDES.get(folded(_bare(cells, "side")).rstrip("."))) is None:
        raise BladeError(f"side {cells['side']!r} is not left or right")
    aisle = re.sub(r"^0+(?=\d)", "", _bare(cells, "aisle")).upper()
    section, shelf, position = (_number(cells, column) for column in PLACE[2:])
    gtins = tuple(gtins_of(cells["product"])) if cells["product"] else ()
    return _Line(label_digits(cells["label"]), aisle, side, section, shelf, position, gtins, cells)


def _bare(cells: Mapping[str, str], column: str) -> str:
    """The cell without its column's name or a ".0": "Aisle 4" and "4.0" both give "4"."""
    return re.sub(rf"(?i)^{column} +|(?<=\d)[.,]0+$| +{column}$", "", cells[column])


def _number(cells: Mapping[str, str], column: str) -> int:
    text = _bare(cells, column).upper()
    if re.fullmatch("[A-Z]", text):
        return ord(text) - ord("A") + 1
    if not re.fullmatch("[0-9]{1,4}", text):
        raise BladeError(f"{column} {cells[column]!r} is not a whole number or a letter")
    return int(text)


def _duplicates(
    labels: Mapping[Place, ShelfLabel], lines: Mapping[Place, _Line]
) -> dict[Place, str]:
    """The rows to refuse for repeating a label. If they disagree, all of them are refused."""
    refused = {}
    for first, *others in _groups(labels, lambda place: labels[place].identity):
        if differing := [place for place in others if lines[place] != lines[first]]:
            refused[first] = f"{differing[0]} has the same label with another place or product"
            refused |= dict.fromkeys(
                others, f"{first} has the same label with another place or product"
            )
        else:
            refused |= dict.fromkeys(others, f"it is a duplicate of {first}")
    return refused


def _spots(lines: Mapping[Place, _Line], numbering: Numbering) -> dict[Place, Spot]:
    aisles = sorted({line.aisle for line in lines.values()}, key=_naturally)
    numbered = all(re.fullmatch("[0-9]{1,4}", aisle) for aisle in aisles)
    along = {aisle: int(aisle) if numbered else rank for rank, aisle in enumerate(aisles)}
    last_section = {
        line.aisle: line.section for line in sorted(lines.values(), key=lambda each: each.section)
    }
    spots = {}
    for shelf in _groups(lines, lambda place: _address(lines[place])[:-1]):
        for across, place in enumerate(sorted(shelf, key=lambda place: lines[place].position)):
            line = lines[place]
            mirrored = numbering.sections_from_left and line.side is Side.RIGHT
            spots[place] = Spot(
                *(line.aisle, line.side, _bare(line.cells, "section"), _bare(line.cells, "shelf")),
                along=along[line.aisle],
                depth=last_section[line.aisle] + 1 - line.section if mirrored else line.section,
                height=-line.shelf if numbering.shelves_from_top else line.shelf,
                across=across,
                gtin=line.gtins[0] if line.gtins else "",
                name=line.cells["name"],
            )
    return spots


def _notes(lines: Mapping[Place, _Line]) -> list[tuple[Place, str]]:
    notes = [(place, "it has no product code") for place, line in lines.items() if not line.gtins]
    for first, *others in _groups(lines, lambda place: _address(lines[place])):
        notes += [(place, f"its place is a duplicate of {first}") for place in others]
    for level, column in enumerate(PLACE[2:], 2):
        for places in _groups(lines, lambda place, level=level: _address(lines[place])[:level]):  # type: ignore[misc]
            firsts = {getattr(lines[place], column): place for place in reversed(places)}
            for before, after in itertools.pairwise(sorted({0, *firsts})):
                if after - before > 1:
                    missing = f"{before + 1}" + (f" to {after - 1}" if after - before > 2 else "")
                    notes.append((firsts[after], f"a gap before it: no {column} {missing}"))
    return notes


def _address(line: _Line) -> tuple[str, Side, int, int, int]:
    return line.aisle, line.side, line.section, line.shelf, line.position


def _groups(places: Iterable[Place], key: Callable[[Place], Hashable]) -> list[list[Place]]:
    groups = defaultdict(list)
    for place in places:
        groups[key(place)].append(place)
    return list(groups.values())


def _naturally(name: str) -> list[str]:
    return [part.zfill(9) if part.isdecimal() else part for part in re.split("([0-9]+)", name)]
