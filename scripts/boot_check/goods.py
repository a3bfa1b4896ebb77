"""Test products: the footage that the emulated camera shows, and the exports to import."""

from collections.abc import Iterable
from pathlib import Path

import cv2
import numpy as np
from biip.checksums import gs1_standard_check_digit

from blade_core import Symbology
from blade_core.image.arrays import Gray
from device.data.catalog.product import Product
from device.simulator import demo
from device.simulator.printing import PAPER, print_label, stick, write

BEANS = Product(demo.PRODUCT.gtin, "Baked beans", "Demo Farm", "400 g")
BEANS_IN_WORDS = "Demo Farm, Baked beans, 400 grams."
HEADLINE = "Barley Soup"
COUNTRY, COUNTRY_TAG = "IE", "en:ireland"  # An update for Ireland downloads only the food data.
WIDTH, HEIGHT, FPS = 640, 360, 5  # The guest has one slow core.


def made_up(series: int, count: int) -> list[Product]:
    """Returns products with GS1's demonstration prefix. No two series share a number."""
    bodies = (f"0952{series:03}{number:06}" for number in range(count))
    return [
        Product(f"{body}{gs1_standard_check_digit(body)}", f"Soup {body}", "Demo Farm", "300 g")
        for body in bodies
    ]


def export(products: Iterable[Product]) -> bytes:
    """Returns the products in the format of Open Food Facts' CSV export."""
    rows = [("code", "product_name", "brands", "quantity", "countries_tags", "last_modified_t")]
    for each in products:
        rows.append((each.gtin[1:], each.name, each.brand, each.size, COUNTRY_TAG, "1700000000"))
    return "".join("\t".join(row) + "\n" for row in rows).encode()


def write_footage(folder: Path) -> None:
    front, back = (np.full((HEIGHT, WIDTH), PAPER, np.uint8) for _ in range(2))
    write(front, HEADLINE, 110, 200, 55)
    stick(back, print_label(Symbology.EAN_13, BEANS.gtin[1:], 3), (WIDTH // 2, HEIGHT // 2))
    _film(front, folder / "front.avi")
    _film(back, folder / "barcode.avi")
    (folder / "camera.avi").symlink_to("barcode.avi")


def _film(picture: Gray, file: Path) -> None:
    codec = cv2.VideoWriter.fourcc(*"MJPG")
    video = cv2.VideoWriter(str(file), codec, FPS, (WIDTH, HEIGHT), isColor=False)
    random = np.random.default_rng(0)
    soft = cv2.GaussianBlur(picture, (0, 0), 0.8)
    for _ in range(8 * FPS):
        video.write(np.clip(soft + random.normal(0, 2, soft.shape), 0, 255).astype(np.uint8))
    video.release()
