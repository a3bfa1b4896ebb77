"""`blade scan`: read still images."""

import json
from pathlib import Path

import click

import blade_core
from device.cli import DONE, NOTHING_FOUND, complain
from hw.errors import HardwareError


@click.command()
@click.argument("images", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object for each image.")
@click.option(
    "--overlay",
    type=click.Path(file_okay=False, path_type=Path),
    help="Draw what each stage saw into this folder.",
)
def scan(images: tuple[Path, ...], as_json: bool, overlay: Path | None) -> int:
    """Read the barcodes in images."""
    from device.overlay import save_overlay
    from hw.camera.stills import load_image

    any_read, failure = False, None
    for number, path in enumerate(images, 1):
        try:
            gray = load_image(path)
        except HardwareError as error:
            failure = complain(error)
            continue
        reads = blade_core.read(gray)
        any_read |= bool(reads)
        click.echo(_as_json(path, reads) if as_json else _as_text(path, reads))
        if overlay:
            target = overlay / f"{number}-{path.stem}.png"  # Stems may repeat across folders.
            save_overlay(target, gray, blade_core.locate(gray), reads)
    return failure or (DONE if any_read else NOTHING_FOUND)


def _as_text(path: Path, reads: list[blade_core.Read]) -> str:
    results = [f"{read.symbology} {read.text}" for read in reads] or ["no barcode read"]
    return "\n".join(f"{click.format_filename(path)}: {result}" for result in results)


def _as_json(path: Path, reads: list[blade_core.Read]) -> str:
    described = [
        {
            "symbology": read.symbology,
            "text": read.text,
            "gtin": read.gtin,
            "start": [round(value, 1) for value in read.region.start],
            "end": [round(value, 1) for value in read.region.end],
        }
        for read in reads
    ]
    return json.dumps({"file": str(path), "reads": described})
