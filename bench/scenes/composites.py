"""Fresh frames of a far barcode amid clutter, that no locator was tuned on."""

import math
from collections.abc import Iterator
from pathlib import Path

import cv2
import numpy as np

import blade_core
from bench.photos import Photo, photo_sets
from blade_core.image.arrays import Gray

SIZE = (768, 432)
CODE_SETS, CLUTTER_SET = ("defocus", "shoppers", "phone"), "no-barcode"
CUT_OUT = (2.6, 2.0)  # the part of a photo that is laid on the clutter, in barcode lengths


def composites(folder: Path, length: int, count: int, seed: int) -> Iterator[tuple[Gray, Photo]]:
    """Each is a photo's barcode, shrunk to `length` pixels, turned, and laid on another photo."""
    sets, random = photo_sets(folder), np.random.default_rng([seed, length])
    codes = [photo for name in CODE_SETS for photo in sets[name]]
    clutter = [photo for photo in sets[CLUTTER_SET] if photo.load().shape == SIZE[::-1]]
    made = 0
    while made < count:
        photo = codes[random.integers(len(codes))]
        gray = photo.load()
        if not (reads := blade_core.read(gray)):
            continue
        code = reads[0].region
        zoom = length / code.length
        small = cv2.resize(gray, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
        (x0, y0), (x1, y1), centre = code.start, code.end, code.scaled(zoom).centre
        box = (
            centre,
            np.multiply(CUT_OUT, length).tolist(),
            math.degrees(math.atan2(y1 - y0, x1 - x0)),
        )
        mask = np.zeros_like(small)
        cv2.fillConvexPoly(mask, cv2.boxPoints(box).astype(np.int32), (255,))
        place = random.uniform(length, np.subtract(SIZE, length))
        matrix = cv2.getRotationMatrix2D(centre, random.uniform(0, 360), 1.0)
        matrix[:, 2] = matrix[:, 2] + place - centre
        laid, inside = (cv2.warpAffine(each, matrix, SIZE) for each in (small, mask))
        frame = np.where(inside == 255, laid, clutter[random.integers(len(clutter))].load())
        saved = cv2.imencode(".jpg", frame, (cv2.IMWRITE_JPEG_QUALITY, 85))[1]
        truth = Photo(photo.path, "", frozenset(), (*place.tolist(), length))
        yield np.asarray(cv2.imdecode(saved, cv2.IMREAD_GRAYSCALE), np.uint8), truth
        made += 1
