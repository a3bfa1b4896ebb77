"""Other readers and locators, on one thread, behind the interface the benchmarks use."""

from collections.abc import Callable

import cv2
import numpy as np
import zxingcpp
from pyzbar import pyzbar

from blade_core import Region
from blade_core.image.arrays import Gray
from blade_core.symbology import expand_upc_e

Reader = Callable[[Gray], set[str]]  # an image to the GTINs read from it

cv2.setNumThreads(1)
_OPENCV = cv2.barcode.BarcodeDetector()
_ZBAR_SYMBOLS = [getattr(pyzbar.ZBarSymbol, name) for name in ("EAN13", "EAN8", "UPCA", "UPCE")]


def _gtin(text: str, is_upc_e: bool) -> str:
    return (expand_upc_e(text) if is_upc_e and len(text) == 8 else text).zfill(14)


def zxing(gray: Gray) -> set[str]:
    results = zxingcpp.read_barcodes(gray, formats=zxingcpp.BarcodeFormat.EANUPC)
    return {_gtin(each.text, each.format == zxingcpp.BarcodeFormat.UPCE) for each in results}


def zbar(gray: Gray) -> set[str]:
    results = pyzbar.decode(gray, _ZBAR_SYMBOLS)
    return {_gtin(each.data.decode(), each.type == "UPCE") for each in results}


def opencv(gray: Gray) -> set[str]:
    _, texts, kinds, _ = _OPENCV.detectAndDecodeWithType(gray)
    return {_gtin(text, kind == "UPC_E") for text, kind in zip(texts, kinds, strict=True) if text}


def opencv_locate(gray: Gray) -> list[Region]:
    found, boxes = _OPENCV.detect(gray)
    corners = np.reshape(boxes, (-1, 4, 2)).tolist() if found else []
    return [Region((a[0], a[1]), (c[0], c[1]), score=1.0) for a, _, c, _ in corners]


READERS: dict[str, Reader] = {"zxing-cpp": zxing, "ZBar": zbar, "OpenCV": opencv}
