"""Every other code in one picture."""

from collections import Counter
from collections.abc import Iterable

from blade_core import Region
from blade_core.image.arrays import Gray
from device.data.reads import Code
from device.pipeline.zxing import patches, reader
from device.pipeline.zxing.treatments import TREATMENTS

SECOND_OPINION = 0.77  # an enlargement whose pixels fall elsewhere on the bars


def read_all(gray: Gray, regions: Iterable[Region]) -> list[Code]:
    """Each distinct code. `regions` are stripes that may lie at a slant."""
    patch = patches.busiest(gray)
    codes = reader.read_square(gray)
    for treatment in TREATMENTS:
        if patch and not codes:
            codes = reader.read_treated(gray, patch, treatment)
    codes += _striped(gray, [*regions, patch] if patch else regions)
    distinct: dict[tuple[str, str, str], Code] = {}
    for code in codes:
        distinct.setdefault(_identity(code), code)
    return sorted(distinct.values(), key=lambda code: not code.gtin)


def _striped(gray: Gray, regions: Iterable[Region]) -> list[Code]:
    """With no second frame to agree, two views must. GS1's own symbols check themselves."""
    looks = [reader.read_striped(gray)]
    for region in regions:
        if codes := reader.read_along(gray, region):
            looks += [codes, reader.read_along(gray, region, SECOND_OPINION)]
    votes = Counter(each for look in looks for each in set(map(_identity, look)))
    return [
        code
        for look in looks
        for code in look
        if votes[_identity(code)] > 1 or code.symbology.startswith("GS1")
    ]


def _identity(code: Code) -> tuple[str, str, str]:
    return code.symbology, code.text, code.key
