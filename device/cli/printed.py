"""`blade scan --print`: the print of a still, and how it is shown."""

from pathlib import Path

import click

from blade_core import Page, PrintUnavailableError, read_print
from blade_core.image.arrays import Gray
from device.data.catalog.spelling import CatalogWords
from device.data.settings import data_dir, salvage_settings
from device.errors import BladeError


def read(gray: Gray, path: Path, date_order: str | None) -> Page:
    order = date_order or salvage_settings(data_dir())[0].local_date_order
    try:
        return read_print(gray, order.upper(), vocabulary=CatalogWords(data_dir()))
    except (PrintUnavailableError, ValueError) as error:
        raise BladeError(f"cannot read the print of {path}: {error}") from error


def as_fields(page: Page) -> dict[str, object]:
    date = None
    if page.date:
        date = {"date": page.date.date, "kind": page.date.kind, "printed": page.date.printed}
    return {"headline": page.headline, "text": page.text, "date": date}


def as_lines(path: Path, page: Page | None) -> list[str]:
    if page is None:
        return []
    lines = [f"headline: {page.headline}"] if page.headline else []
    if page.date:
        lines.append(f"{page.date.kind}: {page.date.date}, printed as {page.date.printed}")
    lines += [f"text: {paragraph}" for paragraph in page.paragraphs]
    return [f"{click.format_filename(path)}: {line}" for line in lines or ["no print read"]]
