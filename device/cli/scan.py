"""`blade scan`: read still images."""

import json
import math
from pathlib import Path

import click

from blade_core import Page
from blade_core.decode import DECODERS
from blade_core.guidance.sighting import sight
from blade_core.guidance.tracking import Track
from blade_core.image.arrays import Gray
from blade_core.image.images import as_gray
from blade_core.locate.candidates import Verdict
from blade_core.msi.symbol import Check
from blade_core.reading import StillImageReader, msi_rules
from blade_core.symbology import RETAIL, Symbology
from device.cli import DONE, NOTHING_FOUND, complain, options, printed
from device.controller.scan import directions
from device.data.catalog.keys import CodeKind
from device.data.reads import Code
from device.speech.prompts.directions import Direction
from hw.errors import HardwareError

MAX_LINEAR_REGIONS = 6  # of the locator's, that zxing-cpp also tries


@click.command()
@click.argument("images", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object for each image.")
@click.option(
    "--decoder", type=click.Choice(DECODERS), default="default", help="How to read the digits."
)
@click.option("--msi", is_flag=True, help="Also look for MSI shelf labels.")
@click.option(
    "--msi-check",
    type=click.Choice([c.value for c in Check]),
    help="Default: mod-10. Implies --msi.",
)
@click.option("--print", "with_print", is_flag=True, help="Also read the print and its date.")
@click.option(
    "--date-order",
    type=click.Choice(["DMY", "MDY", "YMD"], case_sensitive=False),
    help="How to take 03/04/27. Default: the setting. Implies --print.",
)
@options.locator
@options.overlay
def scan(
    images: tuple[Path, ...],
    as_json: bool,
    decoder: str,
    msi: bool,
    msi_check: str | None,
    with_print: bool,
    date_order: str | None,
    locator: str,
    overlay: Path | None,
) -> int:
    """Read the barcodes in images."""
    from device.pipeline.zxing import stills
    from device.replay.overlay import save_overlay
    from hw.camera.stills import load_image

    wanted = [*RETAIL, Symbology.MSI] if msi or msi_check else RETAIL
    rules = msi_rules(msi_check or Check.MOD_10, None)
    any_read, failure = False, None
    for number, path in enumerate(images, 1):
        try:
            gray = as_gray(load_image(path))
        except HardwareError as error:
            failure = complain(error)
            continue
        seen = StillImageReader(gray, wanted, decoder, locator, rules)
        linear = [each.region for each in seen.candidates if each.verdict >= Verdict.DOUBTFUL]
        codes = [*map(Code.of, seen.reads), *stills.read_all(gray, linear[:MAX_LINEAR_REGIONS])]
        page = printed.read(gray, path, date_order) if with_print or date_order else None
        any_read |= bool(codes or (page and (page.text or page.headline or page.date)))
        if as_json:
            click.echo(_as_json(path, codes, page))
        else:
            click.echo("\n".join([_as_text(path, codes), *printed.as_lines(path, page)]))
        if overlay:
            target = overlay / f"{number}-{path.stem}.png"  # Stems may repeat across folders.
            advice = "" if codes else _instruction(gray, seen)
            lines = page.lines if page else ()
            save_overlay(target, gray, seen.candidates, seen.scanlines, codes, advice, lines)
    return failure or (DONE if any_read else NOTHING_FOUND)


def _instruction(gray: Gray, seen: StillImageReader) -> str:
    """What the scanner would say if it were held on this view."""
    shape = gray.shape[0], gray.shape[1]
    sure = [each for each in seen.candidates if each.verdict == Verdict.BARCODE]
    if not sure:
        return Direction.TURN_THE_PACK
    sighting = sight(gray, Track.start(sure[0]), shape, None, None)
    return directions.placing(sighting, 0, None) or directions.remedy(sighting, math.inf) or ""


def _as_text(path: Path, codes: list[Code]) -> str:
    results = [_describe(code) for code in codes] or ["no barcode read"]
    return "\n".join(f"{click.format_filename(path)}: {result}" for result in results)


def _describe(code: Code) -> str:
    if code.other_key:
        parts = [f"{code.symbology} {code.other_key}"]
    elif code.text.isdecimal() and len(code.text) <= len(code.key):
        parts = [f"{code.symbology} {code.text}"]
    else:
        parts = [f"{code.symbology} {code.gtin}"]
    if code.gtin and code.kind is not CodeKind.PRODUCT:
        parts.append(code.kind)
    if code.date:
        parts.append(f"{code.date.kind} {code.date.last_day}")
    if code.has_bad_date:
        parts.append("faulty date")
    return ", ".join(parts)


def _as_json(path: Path, codes: list[Code], page: Page | None) -> str:
    described = [
        code.fields()
        | {
            "start": [round(value, 1) for value in code.region.start],
            "end": [round(value, 1) for value in code.region.end],
        }
        for code in codes
    ]
    fields: dict[str, object] = {"file": str(path), "reads": described}
    if page:
        fields["print"] = printed.as_fields(page)
    return json.dumps(fields)
