"""Find and read rendered 2D codes through the real stages, beside zxing-cpp.

Run as: python -m bench.barcodes.squares
"""

import math
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass

import click
import cv2
import numpy as np
import zxingcpp
from numpy.random import Generator

from bench.tables import print_header, print_row
from blade_core import Symbology
from blade_core.decode.caution import Caution
from blade_core.image.arrays import Gray
from device.controller.events import Decoded, Sighted
from device.pipeline.runners.lockstep import InlinePipeline
from device.simulator import printing
from device.simulator.camera import FOCAL_PX, SIZE, Placement, SimulatedCamera
from device.simulator.numbers import random_number
from device.simulator.packs import Pack

KINDS = ("QR Code", "Data Matrix", "dotted Data Matrix")
MODULE_M = {"QR Code": (0.4e-3, 0.7e-3), "Data Matrix": (0.3e-3, 0.6e-3)}  # GS1's usual sizes
DOT_PITCH_M = (0.4e-3, 0.7e-3)
MODULE_PX = 6  # on the artwork
PACK_M = 0.09
FPS = 15
FIND_M, FIND_FRAMES = 0.20, 4  # The fourth frame is 0.2 s after the first.
READ_M, READ_FRAMES = 0.15, 15
TREMOR_M = 0.3e-3  # from frame to frame
MAX_TILT = math.radians(20)


def square_label(kind: str, gtin: str, quiet_modules: int) -> Gray:
    command = ["zint", "-b", "DATAMATRIX", "--gs1", "--square", "-d", f"[01]{gtin}[17]270314[10]A1"]
    if kind == "QR Code":
        command = ["zint", "-b", "QRCODE", "-d", f"https://example.com/01/{gtin}?17=270314"]
    dump = subprocess.check_output([*command, "--dump"], text=True).splitlines()
    bits = ["".join(f"{int(digit, 16):04b}" for digit in row.replace(" ", "")) for row in dump]
    modules = np.array([[bit == "1" for bit in row[: len(bits)]] for row in bits])
    mark = np.ones((MODULE_PX, MODULE_PX), bool)
    if kind.startswith("dotted"):
        mark = np.hypot(*np.mgrid[:MODULE_PX, :MODULE_PX] - (MODULE_PX - 1) / 2) < 0.44 * MODULE_PX
    ink = np.kron(np.pad(modules, quiet_modules), mark)
    return np.where(ink, printing.INK, printing.PAPER).astype(np.uint8)


def square_pack(kind: str, random: Generator) -> Pack:
    """A box whose only code is a 2D one, in the midst of small print."""
    gtin = random_number(Symbology.EAN_13, random).zfill(14)
    label = square_label(kind, gtin, quiet_modules=4 if kind == "QR Code" else 2)
    pixel_m = random.uniform(*MODULE_M.get(kind, DOT_PITCH_M)) / MODULE_PX
    side, line_px = round(PACK_M / pixel_m), round(random.uniform(2.5e-3, 6e-3) / pixel_m)
    artwork = printing.print_side((side, side), "Tablets", line_px, int(random.integers(2**31)))
    if (
        random.random() < 0.5
    ):  # Black on white throughout, so that the print is as bold as the code.
        greys = np.interp(artwork, (printing.INK, printing.CARD), (printing.INK, printing.PAPER))
        artwork = greys.astype(np.uint8)
    x, y = (side * random.uniform(0.3, 0.7, 2)).astype(int).tolist()
    printing.stick(artwork, label, (x, y))
    # The camera renders this much at full resolution, so the print round the code is sharp too.
    sharp_m = 0.5 * PACK_M
    return Pack(artwork, pixel_m, None, random.uniform(0, math.tau), 0.0, (x, y), sharp_m, gtin)


@dataclass
class Hold:
    """A hand that hovers over a pack with the lens in focus, a little aside and at a tilt."""

    pack: Pack
    distance: float
    random: Generator

    def __post_init__(self) -> None:
        tilt = self.random.uniform(-1, 1, 3) * (MAX_TILT, MAX_TILT, 0)
        self._rotation = np.asarray(cv2.Rodrigues(tilt)[0], np.float64)
        self._aside = self.random.uniform(-1, 1, 2) * (0.2, 0.12) * self.distance
        self.camera = SimulatedCamera(self.pack, self._placement(), self.random)
        self.camera.shine(True)
        self.camera.refocus(10.0)

    @property
    def offset(self) -> tuple[float, float]:
        """The code's offset in the frame, as in `Sighting.offset`."""
        x, y = 2 * FOCAL_PX * self._aside / self.distance / SIZE
        return -x, y

    def frames(self, count: int) -> Iterator[int]:
        for frame in range(1, count + 1):
            self._aside += self.random.normal(0, TREMOR_M, 2)
            self.camera.move(self._placement(), frame / FPS)
            yield frame

    def _placement(self) -> Placement:
        position = self.pack.barcode_at + self._rotation @ (*self._aside, self.distance)
        return Placement(position, self._rotation)


def is_found(hold: Hold) -> bool:
    pipeline = InlinePipeline(hold.camera, Caution.NORMAL)
    pipeline.start_scan()
    for _ in hold.frames(FIND_FRAMES):
        for event in pipeline.process_one_frame():
            if isinstance(event, Sighted) and event.sighting:
                return math.dist(event.sighting.offset, hold.offset) < 0.06
    return False


def read_by_blade(hold: Hold) -> str | None:
    pipeline = InlinePipeline(hold.camera, Caution.NORMAL)
    pipeline.start_scan()
    for _ in hold.frames(READ_FRAMES):
        for event in pipeline.process_one_frame():
            if isinstance(event, Decoded):
                return event.read.gtin
    return None


def is_read_by_zxing(hold: Hold, frames: int) -> bool:
    formats = zxingcpp.BarcodeFormat.QRCode, zxingcpp.BarcodeFormat.DataMatrix
    for _ in hold.frames(frames):
        with hold.camera.frame() as frame:
            if any(
                hold.pack.gtin in each.text for each in zxingcpp.read_barcodes(frame.full, formats)
            ):
                return True
    return False


@click.command()
@click.option("--packs", default=100, help="Of each kind.")
@click.option("--seed", default=0)
@click.option("--peers/--no-peers", default=True)
def main(packs: int, seed: int, peers: bool) -> None:
    cv2.setNumThreads(1)
    headings = ["tone within 0.2 s at 20 cm", "read within 1 s at 15 cm", "wrongly"]
    print_header([f"of {packs}", *headings, *["zxing-cpp at 15 cm"] * peers])
    for number, kind in enumerate(KINDS):
        found = right = wrong = by_peer = 0
        for index in range(packs):
            seeds = [seed, number, index]
            pack = square_pack(kind, np.random.default_rng(seeds))
            found += is_found(Hold(pack, FIND_M, np.random.default_rng([*seeds, 1])))
            gtin = read_by_blade(Hold(pack, READ_M, np.random.default_rng([*seeds, 2])))
            right += gtin == pack.gtin
            wrong += gtin not in (None, pack.gtin)
            if peers:
                hold = Hold(pack, READ_M, np.random.default_rng([*seeds, 2]))
                by_peer += is_read_by_zxing(hold, READ_FRAMES)
        print_row([kind, found, right, wrong, *[by_peer] * peers])


if __name__ == "__main__":
    main()
