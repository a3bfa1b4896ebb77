"""`blade store` and `blade list`: store maps and the shopping list."""

from pathlib import Path

import click

from blade_core.msi.symbol import MAX_DIGITS, MIN_DIGITS, Check
from device.cli import options
from device.cli.refusals import nothing_usable, printing_warnings
from device.data.catalog.lookup import Catalog
from device.data.settings import data_dir, load_settings
from device.data.shop import trip
from device.data.shop.shopping import Item, Shopping, Store, lengths_of
from device.errors import BladeError
from device.sources.household.product_sheet import MAX_CELL
from device.sources.household.shopping_list import read_list
from device.sources.household.store_map import Numbering, read_store_sheet
from device.sources.lists.lines import item_of, items_of
from device.sources.lists.matching import match_words
from device.sources.sheets.table import tidy_cell
from device.speech.prompts.shop_words import written_name
from device.speech.text.voices import unmarked


@click.group()
def store() -> None:
    """Keep maps of stores, for Shelf mode."""


@store.command("import")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--name", help="The store's spoken name. Default: the file's.")
@click.option("--check", type=click.Choice([c.value for c in Check]), help="Default: the setting.")
@click.option(
    "--label-length",
    type=click.IntRange(MIN_DIGITS, MAX_DIGITS),
    help="Digits in its MSI labels, check digits included. Default: from the sheet.",
)
@click.option(
    "--check-digits/--no-check-digits",
    default=None,
    help="Whether the sheet's MSI labels end in their check digits. Default: detected.",
)
@click.option("--shelves-from-top", is_flag=True, help="Shelf 1 is the highest, not the lowest.")
@click.option("--sections-from-left", is_flag=True, help="Each side counts from its own left.")
@options.encoding
def import_store(
    file: Path,
    name: str | None,
    check: str | None,
    label_length: int | None,
    check_digits: bool | None,
    shelves_from_top: bool,
    sections_from_left: bool,
    encoding: str | None,
) -> None:
    """Add a sheet with the columns label, aisle, side, section, shelf, position and product."""
    if not 0 < len(name := tidy_cell(name or file.stem.replace("_", " "))) <= MAX_CELL:
        raise BladeError(f"a store needs a name of at most {MAX_CELL} characters")
    scheme = Check(check or load_settings(data_dir()).msi_check)
    numbering = Numbering(shelves_from_top, sections_from_left)
    with printing_warnings():
        sheet = read_store_sheet(file, scheme, numbering, check_digits, encoding)
        if not sheet.spots:
            raise nothing_usable(file, sheet.refused)
        lengths = frozenset([label_length]) if label_length else lengths_of(sheet.spots)
        shopping = Shopping(data_dir())
        shopping.save_store(Store(name, scheme, lengths), sheet.spots)
        match_words(shopping, Catalog(data_dir()))
        click.echo(f"Labels imported: {len(sheet.spots)}. Rows skipped: {len(sheet.refused)}.")
    click.echo(f"The current store is {name}.")


@store.command("list")
def list_stores() -> None:
    """Name the stores, the current one first."""
    shopping = Shopping(data_dir())
    for place, each in enumerate(stores := shopping.stores()):
        labels = len(shopping.all_spots(each))
        click.echo(f"{each.name}{'' if place else ' (current)'}: {labels} labels, {each.check}.")
    if not stores:
        click.echo("No store has been imported.")


@store.command()
@click.argument("name")
def use(name: str) -> None:
    """Make a store the current one."""
    Shopping(data_dir()).use_store(tidy_cell(name))
    click.echo(f"The current store is {tidy_cell(name)}.")


@store.command()
@click.argument("name")
def remove(name: str) -> None:
    """Delete a store's map."""
    Shopping(data_dir()).remove_store(tidy_cell(name))
    click.echo("Removed.")


@click.group("list")
def list_() -> None:
    """Keep the shopping list."""


@list_.command("import")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--replace", is_flag=True, help="Start a new list, instead of adding to it.")
@options.encoding
def import_list(file: Path, replace: bool, encoding: str | None) -> None:
    """Add a list of names or barcodes: text, CSV, xlsx, RTF, docx, odt, HTML or Markdown."""
    with printing_warnings():
        items, refused = read_list(file, encoding)
        if refused and not items:
            raise nothing_usable(file, refused)
        if not items:
            raise BladeError(f"cannot import {file}: it has no items")
        _add(items, replace)


@list_.command()
@click.argument("items", nargs=-1, required=True)
def add(items: tuple[str, ...]) -> None:
    """Add items, each a name or a barcode."""
    texts = [text for typed in items for text in items_of(typed) or [tidy_cell(typed)]]
    _add([item_of(text) for text in texts], replace=False)


@list_.command()
def clear() -> None:
    """Empty the list."""
    _add([], replace=True)


@list_.command()
def show() -> None:
    """Print the list in the order of the route."""
    _print_list()


def _add(items: list[Item], replace: bool) -> None:
    Shopping(data_dir()).add_items(items, replace)
    _print_list()


def _print_list() -> None:
    shopping, catalog = Shopping(data_dir()), Catalog(data_dir())
    match_words(shopping, catalog)  # The catalog may have gained names since.
    planned = trip.plan(shopping, catalog.look_up)
    for stop in planned.stops:
        absent = f"not found in {planned.store}" if planned.store else "no store map"
        several = f" ({len(stop.gtins)} products match)" if len(stop.gtins) > 1 else ""
        name = unmarked(written_name(stop.ware))
        click.echo(f"{name}{several}: {stop.spots[0] if stop.spots else absent}.")
    done = sum(item.done for item in shopping.items())
    click.echo(f"Items to get: {len(planned.stops)}. Ticked off: {done}.")
