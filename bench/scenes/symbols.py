"""Random codes of the kinds that blade_core does not read, printed by zint."""

import subprocess
from collections.abc import Callable
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.random import Generator

from bench.scenes.rendered import PRINT_MODULE
from blade_core.image.arrays import Gray
from blade_core.symbology import check_digit, expand_upc_e
from device.simulator.printing import INK, PAPER


@dataclass(frozen=True)
class Printed:
    label: Gray  # PRINT_MODULE pixels to a module
    key: str


def zint(symbology: str, data: str, *flags: str) -> Gray:
    gs1 = ["--gs1"] if data.startswith("[0") or data.startswith("[8") else []
    command = ["zint", "-b", symbology, "-d", data, *gs1, *flags, "--direct", "--filetype=png"]
    png = subprocess.check_output([*command, "--quietzones", f"--scale={PRINT_MODULE / 2}"])
    symbol = np.asarray(cv2.imdecode(np.frombuffer(png, np.uint8), cv2.IMREAD_GRAYSCALE))
    padded = np.pad(symbol, 3 * PRINT_MODULE, constant_values=255)
    return np.asarray(INK + padded / 255 * (PAPER - INK), np.uint8)


def as_dots(label: Gray, diameter: float) -> Gray:
    """As an ink-jet prints it, at twice the size. `diameter` is in modules."""
    module = 2 * PRINT_MODULE
    y, x = np.mgrid[:module, :module] - (module - 1) / 2
    dot = (diameter * module / 2 + 0.5 - np.hypot(x, y)).clip(0, 1)
    inked = label[::PRINT_MODULE, ::PRINT_MODULE] < PAPER / 2
    return np.asarray(PAPER - np.kron(inked, dot) * (PAPER - INK), np.uint8)


def digits(random: Generator, count: int) -> str:
    return "".join(map(str, random.integers(0, 10, count)))


def any_gtin(random: Generator, prefix: str = "0952") -> str:
    body = prefix + digits(random, 13 - len(prefix))
    return body + check_digit(body)


def itf_14(random: Generator) -> Printed:
    gtin = any_gtin(random, "1952")
    return Printed(zint("ITF14", gtin[:-1]), gtin)


def upc_e_1(random: Generator) -> Printed:
    body = f"1{digits(random, 4)}{random.integers(1, 10)}{random.integers(5, 10)}"
    number = expand_upc_e(body + "0")[:-1]
    return Printed(zint("UPCE", body), (number + check_digit(number)).zfill(14))


def code_128(random: Generator) -> Printed:
    gtin = any_gtin(random)
    return Printed(zint("CODE128", gtin[1:]), gtin)


def databar(random: Generator) -> Printed:
    gtin = any_gtin(random)
    symbology = random.choice(["DBAR_OMN", "DBAR_OMNSTK", "DBAR_STK"])
    return Printed(zint(symbology, gtin[:-1], "--notext"), gtin)


def pzn(random: Generator) -> Printed:
    while True:
        body = digits(random, 7)
        if (check := sum(place * int(each) for place, each in enumerate(body, 1)) % 11) < 10:
            return Printed(zint("PZN", body), f"pzn:{body}{check}")


def serial_number(random: Generator) -> Printed:
    text = f"S{digits(random, 6)}K"
    return Printed(zint(random.choice(["CODE128", "CODE39", "CODE93"]), text), f"text:{text}")


def data_matrix(random: Generator) -> Printed:
    gtin = any_gtin(random)
    data = f"[01]{gtin}[17]280630[10]L{digits(random, 5)}[21]{digits(random, 12)}"
    return Printed(zint("DATAMATRIX", data, "--square"), gtin)


def digital_link(random: Generator) -> Printed:
    gtin = any_gtin(random)
    return Printed(zint("QRCODE", f"https://example.com/01/{gtin}?17=280630"), gtin)


STRIPED: tuple[Callable[[Generator], Printed], ...] = (
    itf_14, upc_e_1, code_128, databar, pzn, serial_number,
)  # fmt: skip
