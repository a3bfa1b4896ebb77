"""Options that several commands share."""

from pathlib import Path

import click

from blade_core.locate import LOCATORS

json_events = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON object for each event."
)
locator = click.option(
    "--locator", type=click.Choice(list(LOCATORS)), default="default", help="How to find barcodes."
)
overlay = click.option(
    "--overlay",
    type=click.Path(file_okay=False, path_type=Path),
    help="Draw what each stage saw into this folder.",
)
wav = click.option(
    "--wav", type=click.Path(dir_okay=False, path_type=Path), help="Save what the user would hear."
)
