"""What an export's reader works with."""

import codecs
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from operator import attrgetter
from pathlib import Path
from typing import Any

from device.data.catalog.product import Product
from device.sources.common.progress import ImportStep, Meter, on_terminal
from device.sources.common.screening import Row, screened
from device.sources.common.tally import ExportError, Tally
from device.sources.formats import finding
from device.sources.formats.encoding import OR_WINDOWS
from device.sources.formats.finding import Recogniser
from device.sources.formats.json_records import records_in
from device.sources.formats.lines import Progress, explained, file_lines
from device.sources.formats.members import members_of
from device.sources.formats.parallel import Parser, products_of
from device.sources.limits.growth import check_stored, max_stored

_TEXTS = attrgetter(*(name for name, kind in Product.__annotations__.items() if kind is str))


@dataclass
class ExportReader:
    """Open the export with `lines` or `files`. Make products with `screened` or `parsed`."""

    path: Path
    countries: frozenset[str]
    scratch: Path  # a file for whatever would not fit in memory
    stack: ExitStack  # closes when the import ends
    meter: Meter = on_terminal
    tally: Tally = field(default_factory=Tally)
    size_on_disk: int = 0  # of the files that have been opened so far

    def lines(self) -> Iterator[bytes]:
        """The lines of a plain or gzipped file."""
        return file_lines(self.path, self._progress(self.path.stat().st_size))

    def files(
        self, publisher: str, required: Sequence[str], optional: Sequence[str] = ()
    ) -> dict[str, Iterator[bytes]]:
        """The lines of each file in a zip or a folder. One such file stands for its folder."""
        home = self.path.parent if self.path.name in required else self.path
        members = members_of(home, (*required, *optional), self.stack)
        if missing := [name for name in required if name not in members]:
            raise ExportError(f"cannot import {home}: it lacks {publisher}'s {missing[0]}")
        progress = self._progress(sum(member.size for member in members.values()))
        return {name: member.lines(progress) for name, member in members.items()}

    def files_like(
        self, publisher: str, wanted: Mapping[str, Recogniser]
    ) -> dict[str, Iterator[bytes]]:
        """Like `files`, but finds files that were renamed by their content."""
        members = finding.files_like(self.path, wanted, self.stack)
        if missing := [name for name in wanted if name not in members]:
            cause = f"it lacks {publisher}'s {missing[0]}; keep the files in one folder"
            raise ExportError(f"cannot import {self.path}: {cause}")
        progress = self._progress(sum(member.size for member in members.values()))
        return {name: member.lines(progress) for name, member in members.items()}

    def opening(self, is_it: Recogniser) -> bytes:
        """The first bytes of a one-file export, which may be gzipped or in a zip."""
        return finding.opening_of(finding.one_file(self.path, is_it, self.stack))

    def lines_of_one(self, is_it: Recogniser) -> Iterator[bytes]:
        member = finding.one_file(self.path, is_it, self.stack)
        return member.lines(self._progress(member.size))

    def json_records(self, is_it: Recogniser) -> Iterator[tuple[int, Any]]:
        """Yields each JSON record with its number, which warnings give in place of a line's."""
        member = finding.one_file(self.path, is_it, self.stack)
        pieces = member.pieces(self._progress(member.size))
        self.tally.place = "in record"
        with explained(self.path):
            yield from enumerate(records_in(codecs.iterdecode(pieces, "utf-8", OR_WINDOWS)), 1)

    def screened(self, rows: Iterable[Row]) -> Iterator[Product]:
        """The rows that may enter the catalog. The others are tallied."""
        return screened(rows, self.countries, self.tally)

    def parsed(self, lines: Iterator[bytes], parse: Parser, first: int = 1) -> Iterator[Product]:
        """Parses and screens lines, on a second core. For an export with one row on each line."""
        return products_of(lines, first, parse, self.countries, self.tally)

    def size_limited(self, products: Iterable[Product]) -> Iterator[Product]:
        """Passes the products through, and raises if their text far exceeds the export's size."""
        stored, allowed = 0, max_stored(0)
        for product in products:
            stored += len("".join(_TEXTS(product)))
            if stored > allowed:
                with explained(self.path):
                    check_stored(stored, self.size_on_disk)
                allowed = max_stored(self.size_on_disk)
            yield product

    def _progress(self, size: int) -> Progress:
        """A callback that shows progress, and raises if the scratch file grows too large."""
        is_zip = self.path.is_file() and finding.is_zip(self.path)
        self.size_on_disk += self.path.stat().st_size if is_zip else size
        show = self.stack.enter_context(self.meter(ImportStep.IMPORTING, size, 0))

        def advance(more: int) -> None:
            with suppress(FileNotFoundError):
                check_stored(self.scratch.stat().st_size, self.size_on_disk)
            show(more)

        return advance
