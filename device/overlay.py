"""Draw what each stage saw, for `--overlay`."""

from collections.abc import Sequence
from pathlib import Path

from PIL import Image, ImageDraw

from blade_core import Read, Region
from blade_core.arrays import Gray


def save_overlay(path: Path, gray: Gray, regions: Sequence[Region], reads: Sequence[Read]) -> None:
    """Located regions in yellow; reads in green, with their digits."""
    picture = Image.fromarray(gray).convert("RGB")
    pen = ImageDraw.Draw(picture)
    width = max(2, max(gray.shape) // 400)
    for region in regions:
        pen.line([region.start, region.end], "yellow", width)
    for read in reads:
        pen.line([read.region.start, read.region.end], "lime", width)
        pen.text(
            read.region.centre,
            read.text,
            "lime",
            font_size=8 * width,
            anchor="md",
            stroke_width=2,
            stroke_fill="black",
        )
    path.parent.mkdir(parents=True, exist_ok=True)
    picture.save(path)
