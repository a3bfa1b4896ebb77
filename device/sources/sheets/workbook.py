"""The cells of an xlsx workbook, as text."""

import warnings
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from device.data.import_warnings import Concern, warn
from device.data.jobs import Trouble
from device.errors import BladeError
from device.sources.limits.growth import check_stored
from device.sources.limits.refusal import UnusableError, damaged, too_large
from device.sources.limits.zips import open_zip
from device.sources.sheets.workbook_limits import MAX_ROWS, check_limits, too_many_rows

MAX_COLUMNS = 100
MAX_CHARACTERS = 50_000_000  # in all. A small file can repeat one shared text in every cell.

Grid = list[list[str]]


@dataclass
class _Size:
    """The characters and cells of all the worksheets so far."""

    file_size: int
    characters: int = 0
    cells: int = 0  # with the empty ones that fill the gaps, which the file need not hold

    def add(self, cells: list[str], width: int) -> None:
        self.characters += sum(map(len, cells))
        self.cells += 1 + width
        if self.characters > MAX_CHARACTERS:
            raise too_large(f"it has more than the limit of {MAX_CHARACTERS} characters")
        check_stored(self.characters + self.cells, self.file_size)


def read_workbook(path: Path) -> dict[str, Grid]:
    """Each visible worksheet by its name. A formula gives its saved result."""
    try:
        _check_archive(path)
        return _visible_grids(path)
    except BladeError as error:
        raise BladeError(f"cannot import {path}: {error}") from error
    except MemoryError:
        raise
    except Exception as error:  # A damaged workbook can raise almost anything in openpyxl.
        raise damaged(f"cannot import {path}: the workbook is damaged ({error})") from error


def _check_archive(path: Path) -> None:
    with open_zip(path) as archive:
        names = archive.namelist()
        if not any(name.startswith("xl/") for name in names):
            cause = "it is a zip file but no xlsx workbook; unpack it, or save it as xlsx or CSV"
            raise UnusableError(Trouble.PACKED_FILE, cause)
        check_limits(archive)
        if any(name.startswith("xl/comments") for name in names):
            warn(Concern.COMMENTS_LEFT_OUT, "Left out the comments that are attached to cells.")


def _visible_grids(path: Path) -> dict[str, Grid]:
    import openpyxl

    grids, size = {}, _Size(path.stat().st_size)
    with (
        warnings.catch_warnings(action="ignore"),  # about styles and extensions
        path.open("rb") as file,  # Given a name, openpyxl would insist on its suffix.
        closing(
            openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        ) as workbook,
    ):
        for sheet in workbook.worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # Some writers misstate them.
                grids[sheet.title] = _grid(sheet.title, sheet.iter_rows(values_only=True), size)
            else:
                text = f"Skipped the worksheet {sheet.title!r}, which is hidden."
                warn(Concern.WORKSHEETS_LEFT_OUT, text, name=sheet.title)
    return grids


def _grid(title: str, rows: Iterator[tuple[object, ...]], size: _Size) -> Grid:
    grid, too_wide = [], False
    for number, row in enumerate(rows, 1):
        cells = [_text(value) for value in row[:MAX_COLUMNS]]
        too_wide = too_wide or any(row[MAX_COLUMNS:])
        size.add(cells, len(row))
        if number <= MAX_ROWS:
            grid.append(cells)
        elif any(cells) or number > 10 * MAX_ROWS:
            raise too_many_rows()
    if too_wide:
        text = f"Left out the columns of {title!r} past the limit of {MAX_COLUMNS}."
        warn(Concern.TOO_MANY_COLUMNS, text)
    return grid


def _text(value: object) -> str:
    if isinstance(value, int | float) and value % 1 == 0 and not isinstance(value, bool):
        # What is left of a barcode that went through a CSV as six digits and an exponent.
        return f"{value:.5E}" if value >= 10**11 and value % 10**6 == 0 else str(int(value))
    return "" if value is None else str(value)
