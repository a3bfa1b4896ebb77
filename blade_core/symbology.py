"""Product numbers: symbologies, check digits and the 14-digit key."""

from enum import StrEnum


class Symbology(StrEnum):
    UPC_A = "UPC-A"
    UPC_E = "UPC-E"
    EAN_13 = "EAN-13"
    EAN_8 = "EAN-8"
    MSI = "MSI"


RETAIL = (Symbology.UPC_A, Symbology.UPC_E, Symbology.EAN_13, Symbology.EAN_8)


def check_digit(body: str) -> str:
    """The GS1 check digit that completes `body`."""
    codes = body.encode()  # Summing bytes is quick, and an import checks millions of numbers.
    tripled, single = codes[::-2], codes[-2::-2]
    total = 3 * sum(tripled) + sum(single) - ord("0") * (3 * len(tripled) + len(single))
    return str(-total % 10)


def has_valid_check(digits: str) -> bool:
    return check_digit(digits[:-1]) == digits[-1]


def expand_upc_e(text: str) -> str:
    """The UPC-A number that the eight digits of a UPC-E abbreviate."""
    system, body, check = text[0], text[1:7], text[7]
    match body[5]:
        case "0" | "1" | "2":
            middle = body[:2] + body[5] + "0000" + body[2:5]
        case "3":
            middle = body[:3] + "00000" + body[3:5]
        case "4":
            middle = body[:4] + "00000" + body[4]
        case _:
            middle = body[:5] + "0000" + body[5]
    return system + middle + check


def gtin_of(symbology: Symbology, text: str) -> str:
    return (expand_upc_e(text) if symbology == Symbology.UPC_E else text).zfill(14)
