"""Options that several commands share."""

from pathlib import Path

import click

from blade_core.locate import LOCATORS

camera = click.option(
    "--camera",
    default="pi",
    metavar="pi|N|PATH",
    help="The Pi camera (default), webcam N, or a recording, video or image folder in a loop.",
)
encoding = click.option(
    "--encoding", help="A text file's encoding, such as cp1250. Default: detected."
)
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
