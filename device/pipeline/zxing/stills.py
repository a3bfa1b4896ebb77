"""Decodes one picture with zxing-cpp."""

from collections import Counter
from collections.abc import Iterable

from blade_core import Region
from blade_core.image.arrays import Gray
from device.data.reads import Code
from device.pipeline.zxing import reader, roi
from device.pipeline.zxing.filters import FILTERS

SECOND_SCALE = 0.77  # for the confirming read, so that the pixels fall elsewhere on the bars


def read_all(gray: Gray, regions: Iterable[Region]) -> list[Code]:
    """Each distinct code, products first. `regions` are 1D candidates at any angle."""
    patch = roi.densest_edges(gray)
    codes = reader.read_matrix(gray)
    for image_filter in FILTERS:
        if patch and not codes:
            codes = reader.read_filtered(gray, patch, image_filter)
    codes += _linear(gray, [*regions, patch] if patch else regions)
    distinct: dict[tuple[str, str, str], Code] = {}
    for code in codes:
        distinct.setdefault(_identity(code), code)
    return sorted(distinct.values(), key=lambda code: not code.gtin)


def _linear(gray: Gray, regions: Iterable[Region]) -> list[Code]:
    """The 1D codes that two attempts agree on. One is enough for a GS1 symbology."""
    attempts = [reader.read_linear(gray)]
    for region in regions:
        if codes := reader.read_along(gray, region):
            attempts += [codes, reader.read_along(gray, region, SECOND_SCALE)]
    votes = Counter(each for attempt in attempts for each in set(map(_identity, attempt)))
    return [
        code
        for attempt in attempts
        for code in attempt
        if votes[_identity(code)] > 1 or code.symbology.startswith("GS1")
    ]


def _identity(code: Code) -> tuple[str, str, str]:
    return code.symbology, code.text, code.key
