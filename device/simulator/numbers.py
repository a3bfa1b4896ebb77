"""Random valid product numbers."""

import numpy as np

from blade_core.symbology import Symbology, check_digit, expand_upc_e

_BODY_DIGITS = {Symbology.EAN_13: 12, Symbology.UPC_A: 11, Symbology.EAN_8: 7, Symbology.UPC_E: 6}


def random_number(symbology: Symbology, random: np.random.Generator) -> str:
    while True:
        body = "".join(map(str, random.integers(0, 10, _BODY_DIGITS[symbology])))
        if symbology == Symbology.UPC_E:
            if _is_shortest_form(body):
                return f"0{body}" + check_digit(expand_upc_e(f"0{body}0")[:-1])
        elif symbology != Symbology.EAN_13 or body[0] != "0":  # That would be a UPC-A.
            return body + check_digit(body)


def _is_shortest_form(body: str) -> bool:
    """Whether this is the one UPC-E that GS1 allows for its number."""
    return {"3": body[2] > "2", "4": body[3] != "0"}.get(body[5], body[5] < "3" or body[4] != "0")
