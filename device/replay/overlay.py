"""Draw what each stage saw, for `--overlay`."""

from collections.abc import Sequence
from pathlib import Path

from PIL import Image, ImageDraw

from blade_core import Line, Region
from blade_core.image.arrays import Gray
from blade_core.locate.candidates import Candidate, Verdict
from blade_core.results import Point, Segment
from device.data.reads import Code
from device.pipeline.messages import DecodeResult, Located

COLOURS = {Verdict.STRIPED: "red", Verdict.DOUBTFUL: "yellow", Verdict.BARCODE: "lime"}  # WACV's
SCANLINE, READ, PRINT = "deepskyblue", "magenta", "orange"


def draw_frame(
    path: Path,
    gray: Gray,
    located: Located,
    examined: DecodeResult,
    instruction: str = "",
    lines: Sequence[Line] = (),
) -> None:
    reads = [examined.read] if examined.read else []
    save_overlay(path, gray, located.candidates, examined.scanlines, reads, instruction, lines)


def save_overlay(
    path: Path,
    gray: Gray,
    candidates: Sequence[Candidate],
    scanlines: Sequence[Segment],
    reads: Sequence[Code],
    instruction: str,
    lines: Sequence[Line] = (),
) -> None:
    picture = Image.fromarray(gray).convert("RGB")
    pen = ImageDraw.Draw(picture)
    width = max(2, max(gray.shape) // 500)

    def write(at: Point, text: str, colour: str, anchor: str) -> None:
        pen.text(
            at,
            text,
            colour,
            font_size=10 * width,
            anchor=anchor,
            stroke_width=width,
            stroke_fill="black",
        )

    for line in lines:
        pen.line([*line.corners, line.corners[0]], PRINT, width // 2)
        write(line.corners[0], line.text, PRINT, "ld")
    for scanline in scanlines:
        pen.line(scanline, SCANLINE, width // 2)
    for candidate in reversed(candidates):
        pen.line(_outline(candidate.region), COLOURS[candidate.verdict], width)
    for read in reads:
        pen.line([read.region.start, read.region.end], READ, width)
        write(read.region.centre, read.text, READ, "md")
    write((2 * width, 2 * width), instruction, "white", "la")
    path.parent.mkdir(parents=True, exist_ok=True)
    picture.save(path, compress_level=1)


def _outline(region: Region) -> list[Point]:
    (x0, y0), (x1, y1) = region.start, region.end
    share = region.height / 2 / max(region.length, 1.0)
    dx, dy = (y0 - y1) * share, (x1 - x0) * share
    return [
        (x0 + dx, y0 + dy),
        (x1 + dx, y1 + dy),
        (x1 - dx, y1 - dy),
        (x0 - dx, y0 - dy),
        (x0 + dx, y0 + dy),
    ]
