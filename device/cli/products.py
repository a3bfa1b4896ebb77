"""`blade products`: fill and consult the catalog."""

from pathlib import Path

import click

from device.catalog.codes import digits_of, gtins_of
from device.catalog.sheet import read_sheet
from device.catalog.store import Catalog
from device.cli import DONE, NOTHING_FOUND
from device.controller import phrases
from device.errors import BladeError
from device.settings import data_dir


@click.group()
def products() -> None:
    """Fill and consult the catalog."""


@products.command("import")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--encoding", help="The file's text encoding, such as cp1250. Default: detected.")
def import_(file: Path, encoding: str | None) -> None:
    """Add the products in a CSV file with the columns barcode,name[,brand,size]."""
    sheet = read_sheet(file, encoding)
    refusals = [f"line {line}: {cause}" for line, cause in sheet.refused.items()]
    if not sheet.products:
        cause = f"every row was refused, first {refusals[0]}" if refusals else "it has no rows"
        raise BladeError(f"cannot import {file}: {cause}")
    Catalog(data_dir()).add(sheet.products)
    for refusal in refusals:
        click.echo(f"Skipped {refusal}", err=True)
    click.echo(f"Products imported: {sheet.accepted_rows}. Rows skipped: {len(refusals)}.")


@products.command()
@click.argument("code")
def show(code: str) -> int:
    """Print what the scanner would say for a barcode."""
    catalog = Catalog(data_dir())
    product = next(filter(None, map(catalog.find, gtins_of(code))), None)
    click.echo(phrases.answer(digits_of(code), product))
    return DONE if product else NOTHING_FOUND
