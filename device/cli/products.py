"""`blade products`: consult the catalog, and keep the user's own part of it."""

import datetime
import re
from pathlib import Path

import click

from device.cli import DONE, NOTHING_FOUND, importing
from device.cli.allergens import allergens
from device.data.catalog.gtins import digits_of, keys_of, printed
from device.data.catalog.isbn import isbn_key
from device.data.catalog.keys import CodeKind, alternate_key, is_gtin, kind_of, text_of
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Entry
from device.data.catalog.recognising import key_of_text, pzn_key
from device.data.settings import data_dir, salvage_settings
from device.errors import BladeError
from device.sources.household.product_sheet import products_of
from device.sources.household.unknown_sheet import still_unknown, write_unknown_sheet
from device.sources.sheets.table import tidy_cell
from device.speech.normaliser.text import normalised
from device.speech.product.answers import Answer, answer
from device.speech.text.language import speaking
from device.speech.text.utterances import chain, written

MAX_STICKERS = 600
MAX_HINTED = 40  # characters of a key that an error repeats
# No slip in typing a number gives this: one word, with a digit and at least three letters.
_PLAINLY_TEXT = re.compile(r"(?=.*[0-9])(?=(?:.*[A-Za-z]){3})\S+")


@click.group(
    commands=[
        importing.import_,
        importing.download,
        importing.export,
        importing.credits_,
        allergens,
    ]
)
def products() -> None:
    """Fill and consult the catalog."""


@products.command()
@click.argument("code")
@click.option("--details", is_flag=True, help="Also print what Info would say.")
def show(code: str, details: bool) -> int:
    """Print what the scanner would say for a barcode."""
    entries = [Catalog(data_dir()).look_up(gtin) for gtin in _keys(code)]
    entry = max(
        entries, key=lambda each: (bool(each.own or each.label), each.known, bool(each.recalls))
    )
    if entry.faults:
        raise BladeError(entry.faults[0])
    with speaking(salvage_settings(data_dir())[0].language):
        told = _answer(entry, code)
        for line in [told.words, *told.details] if details else [told.words]:
            parts = (normalised(part) if isinstance(part, str) else part for part in chain(line))
            click.echo(written(tuple(parts)))
    return DONE if entry.known or entry.recalls else NOTHING_FOUND


@products.command("name")
@click.argument("code")
@click.argument("name")
@click.option("--brand", default="")
@click.option("--size", default="")
def name_(code: str, name: str, brand: str, size: str) -> None:
    """Give a barcode your own name."""
    cells = {"barcode": code, "name": name, "brand": brand, "size": size}
    cells = {column: tidy_cell(cell) for column, cell in cells.items()}
    if not is_gtin(key := _keys(code)[0]):
        cells["barcode"] = key
    named = products_of(cells)
    catalog = Catalog(data_dir())
    catalog.add(named)
    click.echo(_answer(catalog.look_up(named[0].gtin), code).text)


@products.command()
@click.argument("code")
def forget(code: str) -> int:
    """Delete your own name and voice label for a barcode."""
    keys = _keys(code)
    keys += filter(None, [alternate_key(key) for key in keys if CodeKind.TEXT is not kind_of(key)])
    deleted = sum(map(Catalog(data_dir()).own.forget, keys))
    click.echo("Forgotten." if deleted else "You have stored nothing for that barcode.")
    return DONE if deleted else NOTHING_FOUND


@products.command()
@click.option("--sheet", type=click.Path(path_type=Path), help="Save them as a CSV to fill in.")
def unknown(sheet: Path | None) -> None:
    """List the scanned barcodes that still have no name, newest first."""
    scans = still_unknown(Catalog(data_dir()))
    if sheet:
        write_unknown_sheet(sheet, scans)
    for scan in scans:
        day = datetime.date.fromtimestamp(scan.seen)
        click.echo(f"{printed(scan.gtin)}, scans: {scan.scans}, last on {day}.")
    if not scans:
        click.echo("No unknown scans.")


@products.command()
@click.argument("file", default="stickers.pdf", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--count", type=click.IntRange(1, MAX_STICKERS), help="Default: one page.")
@click.option("--paper", type=click.Choice(["a4", "letter"], case_sensitive=False), default="a4")
def stickers(file: Path, count: int | None, paper: str) -> None:
    """Make a sheet of unique barcodes to print, as PDF or PNG."""
    from device.data.catalog.stickers import PAPERS, make_stickers

    sheet = PAPERS[paper]
    made = make_stickers(file, count or sheet.labels, sheet, Catalog(data_dir()).own)
    click.echo(
        f"Saved {click.format_filename(file)}. Stickers: {len(made)}. Print it once, at full size, "
        f"on paper or on labels {sheet.columns} across and {sheet.rows} down."
    )


def _keys(typed: str) -> list[str]:
    """A code that is no GTIN needs no prefix if it has been scanned, or is plainly no number."""
    if book := _book_key(typed):
        return [book]
    try:
        return keys_of(typed)
    except BladeError as error:
        keys = [key_of_text(typed)]
        if re.fullmatch("[0-9]{7,8}", typed) and (pzn := pzn_key(typed)):
            keys.insert(0, pzn)
        own = Catalog(data_dir()).own
        scanned = {scan.gtin for scan in own.unknown()}
        for key in keys:
            if key in scanned or own.look_up(key).known:
                return [key]
        if _PLAINLY_TEXT.fullmatch(typed) and not typed.upper().startswith(("PZN", "AIC")):
            return keys
        if len(keys[0]) < MAX_HINTED:
            raise BladeError(f"{error}. If it is another kind of code, type {keys[0]!r}") from error
        raise


def _book_key(typed: str) -> str | None:
    """Ten digits may also be a UPC that lost its zeros, or a slip. So the book must be known."""
    if (key := isbn_key(typed)) and typed.strip().upper().startswith("ISBN"):
        return key
    return key if key and Catalog(data_dir()).look_up(key).book else None


def _answer(entry: Entry, typed: str) -> Answer:
    is_as_typed = is_gtin(entry.gtin) and isbn_key(typed) != entry.gtin
    digits = digits_of(typed) if is_as_typed else text_of(entry.gtin)
    return answer(entry, digits, today=datetime.date.today())
