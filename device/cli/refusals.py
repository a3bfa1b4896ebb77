"""Reporting what an import refused, and what it warns of."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import click

from device.data.import_warnings import Concern, collected
from device.errors import BladeError
from device.sources.common.tally import ROUTINE_CONCERNS
from device.sources.sheets.table import Place

# These belong to the summary, on standard output.
_IN_THE_SUMMARY = {*ROUTINE_CONCERNS, Concern.OWN_KEPT, Concern.CHECK_DIGITS_ADDED}


def nothing_usable(file: Path, refused: Mapping[Place, str]) -> BladeError:
    """The error for a file with no usable row. It names the first row that was refused."""
    for place, cause in refused.items():
        return BladeError(f"cannot import {file}: every row was refused, first {place}: {cause}")
    return BladeError(f"cannot import {file}: it has no rows")


@contextmanager
def printing_warnings() -> Iterator[None]:
    """Print the warnings of the import inside the block, when it has ended."""
    with collected() as warnings:
        yield
    for warning in warnings:
        click.echo(warning.text, err=warning.concern not in _IN_THE_SUMMARY)
