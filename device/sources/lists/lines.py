"""From one line of a list to its items."""

import re

from device.data.catalog.gtins import gtins_of
from device.data.shop.shopping import Item
from device.data.text import folded
from device.errors import BladeError
from device.sources.household.product_sheet import MAX_CELL
from device.sources.lists.amounts import is_amount
from device.sources.sheets.table import tidy_cell

_BULLET = re.compile(r"^[\s>]*(?:(?:[-*+\u2013\u2014]|\d{1,3}[.)])\s+|[•◦▪●○·\u2043\uf0b7]\s*)?")
_BOX = re.compile(r"^(?:(?P<done>\[[xX]\]|[☑☒✓✔✅]\ufe0f?|~~(?=[^~]*~~\s*$))|\[ ?\]|[☐□])\s*")
_CODE = re.compile(r"\d[.,]\d+E\+\d+|(?<!\w)\d(?:[ -]?\d){6,13}(?![\w.])|\b\d{7,}\b", re.IGNORECASE)
_TITLE = (
    r"(my |weekly )?(shopping|grocery) list|shopping|groceries|to buy|items?|products?|sep=."
    r"|liste de(s)? courses|einkaufs(liste|zettel)|lista de (la )?compras?|lista della spesa"
    r"|boodschappen(lijst(je)?)?"
)
_HEADING = re.compile(rf"#.*|.*:|```.*|[\W_]*({_TITLE})?[\W_]*", re.IGNORECASE)
# Commas part items, except in quotes, in brackets and in numbers.
_PIECE = re.compile(
    r'(?:(?<!\w)"[^"]{1,300}"|\([^()]{1,300}\)|\d,\d+E\+|(?<!\d)\d{1,3}(?:,\d{1,3})+(?!\d)|[^,;\t|])+'
)
_LAST_OF_SEVERAL = re.compile(r"^(and|&|et|und|y|e|en) ")
# After a comma, these say more about the item before.
_QUALIFIER = re.compile(
    r"((large|small|medium|big|fresh|frozen|tinned|canned|dried|organic|ripe|sliced|grated|whole"
    r"|wholemeal|semi|skimmed|salted|unsalted|smoked|plain|thick|white|brown|red|green|decaf"
    r"|free.range|low.fat|\w+.free|bio|(sans|ohne|sin|senza|zonder) \w+|\w+(frei|vrij))\W*){1,4}"
)


def items_of(line: str) -> list[str]:
    """The text of each item on the line, for `item_of`. A heading has none."""
    if _HEADING.fullmatch(tidy_cell(line)[: MAX_CELL + 1]):
        return []
    line = _BULLET.sub("", line)
    box = _BOX.match(line)
    pieces = _pieces(_without_markdown(_BOX.sub("", line)))
    if len(pieces) == 2 and sum(bool(_CODE.fullmatch(piece)) for piece in pieces) == 1:
        pieces = [", ".join(pieces)]  # a name and its barcode
    if len(pieces) > 1:
        group, colon, first = pieces[0].partition(": ")
        if colon and not is_amount(first) and not _CODE.search(group + " " + first):
            pieces[0] = first  # as in "Dairy: milk, butter"
        pieces[-1] = _LAST_OF_SEVERAL.sub("", pieces[-1])
    return [f"[x] {piece}" if box and box["done"] else piece for piece in pieces]


def item_of(line: str) -> Item:
    """Parses one item, which has a barcode, a name, or both."""
    if len(line) > MAX_CELL:
        raise BladeError(f"it is longer than the limit of {MAX_CELL} characters")
    line = _BULLET.sub("", line)
    box = _BOX.match(line)
    line, gtin = _BOX.sub("", line), ""
    if code := re.search(r"(?<![\d.,])\d{7,}\b", line) or _CODE.search(line):
        line, gtin = line.replace(code[0], " ", 1), gtins_of(code[0])[0]
    if not (text := " ".join(line.split()).strip(" ,;:\"'-")) and not gtin:
        raise BladeError("it names nothing")
    return Item(text, gtin, bool(box and box["done"]))


def _without_markdown(line: str) -> str:
    return re.sub(r"\*\*|__|~~|`", "", re.sub(r"\[([^\[\]]+)\]\(http[^()]*\)", r"\1", line))


def _pieces(line: str) -> list[str]:
    """Splits a line into items. An amount or a qualifier stays with its item."""
    pieces: list[str] = []
    for found in _PIECE.findall(line):
        piece = tidy_cell(found).strip('"')
        if not re.search(r"\w", piece):
            continue
        if not pieces or len(piece) + len(pieces[-1]) > MAX_CELL:
            pieces.append(piece)
        elif is_amount(pieces[-1]):
            pieces[-1] += f" x {piece}" if pieces[-1].isdecimal() else f" {piece}"
        elif is_amount(piece):
            pieces[-1] = with_amount(pieces[-1], piece)
        elif _QUALIFIER.fullmatch(folded(piece)):
            pieces[-1] += f", {piece}"
        else:
            pieces.append(piece)
    return pieces


def with_amount(name: str, amount: str) -> str:
    if name.endswith(")") and amount.isalpha():
        return f"{name[:-1]} {amount})"  # The unit had a column of its own.
    return f"{name} ({amount})"
