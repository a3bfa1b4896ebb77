"""Tell what a file holds, and import it if it is a public export."""

from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from device.data.catalog.lookup import Catalog
from device.data.import_warnings import pass_on
from device.data.jobs import Trouble
from device.sources import all_exports, all_kinds
from device.sources.common.progress import Meter, on_terminal
from device.sources.common.reading import ExportReader
from device.sources.common.tally import ExportError, Skip, Tally, Unused
from device.sources.formats.finding import openings_inside
from device.sources.formats.lines import GZIP_MARK, ZIP_MARKS, first_line_in, opening_of
from device.sources.formats.members import paths_inside
from device.sources.kinds import Export, OwnFile, Topic, UnknownFile
from device.sources.limits.memory import memory_limited
from device.sources.limits.refusal import UnusableError


def recognise(path: Path) -> Export | OwnFile:
    """The file's kind, judged by its content, because files get renamed."""
    candidate = _candidate(path)
    for kind in all_kinds():
        if kind.recognises(candidate):
            return kind
    raise ExportError(f"cannot import {path}: the folder holds no export that BLaDE knows")


def opens_like_an_export(opening: bytes) -> bool:
    """Whether these first bytes could start an export. Any zip or gzip passes."""
    if opening.startswith((GZIP_MARK, *ZIP_MARKS)):
        return True
    candidate = UnknownFile(Path(), first_line_in(opening), opening=opening)
    try:
        return any(kind.recognises(candidate) for kind in all_exports())
    except ExportError:
        return False


def import_export(
    path: Path,
    export: Export,
    into: Catalog,
    countries: frozenset[str],
    fresh: bool = False,
    meter: Meter = on_terminal,
) -> Tally:
    """Imports an export. `countries` filters only food: the others do not say where it is sold."""
    name = path.name.encode(errors="replace").decode()
    with memory_limited(path), ExitStack() as stack:
        sold_in = countries if export.topic is Topic.FOOD else frozenset()
        reading = ExportReader(path, sold_in, into.imported.scratch, stack, meter)
        tally = reading.tally
        records = _at_least_one(path, export.read(reading), tally)
        if export.topic is Topic.RECALLS:
            into.recalls.import_records(records, export.source, name, fresh)
            other = into.imported.database
        else:
            stored = into.imported.import_records(
                reading.size_limited(records), export.source, name, fresh
            )
            tally.skipped[Skip.SUPERSEDED], tally.accepted = tally.accepted - stored, stored
            other = into.recalls.database
    if fresh:
        with other.errors_explained():
            other.path.unlink(missing_ok=True)
    pass_on(tally.warnings())
    return tally


def _candidate(path: Path) -> UnknownFile:
    if not (path.is_dir() or path.is_file()):
        # A pipe can be read only once, and the sheet reader reports a missing file.
        return UnknownFile(path)
    if path.is_dir() or (opening := opening_of(path)).startswith(ZIP_MARKS):
        return UnknownFile(path, members=paths_inside(path), inner_openings=openings_inside(path))
    return UnknownFile(path, first_line_in(opening), opening=opening)


def _at_least_one(path: Path, records: Iterator[Any], tally: Tally) -> Iterator[Any]:
    """Yields the records, then raises if none was usable. A closed recall counts as usable."""
    yield from records
    if not (tally.accepted or tally.skipped[Unused.CLOSED]):
        cause = " ".join(["no row can be used.", *(each.text for each in tally.warnings())])
        reason = UnusableError(Trouble.NO_USABLE_ROW, cause)
        raise ExportError(f"cannot import {path}: {cause}") from reason
