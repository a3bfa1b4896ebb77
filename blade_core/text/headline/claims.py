"""Find the words that could be heard as an all-clear, such as "gluten free" or "sans noix".

Print is never sure enough for that, and may be on another pack. So no word of denial is ever in
a headline, nor what it denies: "Sugar" left over from "Sugar Free" would say the opposite.
Every word here is written as its `key_of`.
"""

import re
from collections.abc import Sequence

# Words of denial that stand before what they deny, and after it.
_BEFORE = "no|non|not|without|sans|aucun|aucune|ohne|keine?|sin|libre|senza|priv[oa]|zonder|geen"
_AFTER = "free|frei(?:e[mnrs]?)?|vrije?|safe|friendly"
_MISREAD = "fre|fr[ce][cel1]|[epr]ree|ree|vri|vrj"  # misreadings that sound like "free" or "vrij"
_DENIED = """
    (?:pea|tree|hazel|wal)?nuts?|milk|dairy|eggs?|wheat|soya?|sesame|fish|shellfish|mustard|celery
    |sul(?:f|ph)ites?|lupin|grain|meat|sugars?|salt|fat|alcohol|caffeine
    |noix|arachides?|cacahuetes?|lait|oeufs?|ble|soja|sucres?|sel|alcool
    |(?:erd)?n[u]ss(?:e)?|milch|eier|ei|weizen|zucker|alkohol
    |frutos|leche|lacteos|huevos?|trigo|azucar(?:es)?|sal
    |noci|arachidi|latte|latticini|uova|grano|frumento|soia|zucchero|zuccheri
    |noten|pinda(?:s)?|melk|zuivel|tarwe|suiker|zout
"""
DENIES_NEXT = re.compile(
    f"{_BEFORE}|exempte?|exento|never|pas|jamais|nicht|nie|nunca|nada|nessun[oa]?|niet|nooit"
)
DENIES_PREVIOUS = re.compile(f"{_AFTER}|{_MISREAD}")
DENIES_BY_NUMBER = re.compile("0|0g|zero|cero|nul|null")
CONNECTORS = frozenset({"from", "of", "von", "van", "de", "di", "da", "added"})  # "free from eggs"
DENIABLE = re.compile(_DENIED, re.VERBOSE)
# Words that are a claim in themselves, or two run together.
CLAIM = re.compile(
    rf""".*(?:glut[ei]n|la[ck]tos|lattos|all?erg|c[o]?elia[ck]|zoliak).* | v[e]gan.* | plantbased
    | .{{2,}}(?:{_AFTER}) | (?:free|frei|vrij)(?:from|of|von|van).*
    | (?:{_BEFORE}|zero|0)(?:{_DENIED}|gmo|(?:antibio|artific|preserv|added).*)""",
    re.VERBOSE,
)
HARMLESS = frozenset({("free", "range"), ("free", "run"), ("sans", "souci")})


def claims_in(keys: Sequence[str]) -> set[int]:
    """Returns the positions in a line of the words that make up claims."""
    positions = set()
    for position, key in enumerate(keys):
        following = keys[position + 1] if position + 1 < len(keys) else ""
        if (key, following) in HARMLESS:
            continue
        if CLAIM.fullmatch(key):
            positions.add(position)
        elif DENIES_PREVIOUS.fullmatch(key) and following not in CONNECTORS:
            positions |= {position, *_denied_before(keys, position)}
        elif DENIES_NEXT.fullmatch(key) or DENIES_PREVIOUS.fullmatch(key):
            positions |= set(range(position, len(keys)))
        elif DENIES_BY_NUMBER.fullmatch(key) and DENIABLE.fullmatch(following):
            positions |= {position, position + 1}
    return positions


def denies_line_below(keys: Sequence[str]) -> bool:
    """Whether the line ends in a denial of the next, as the first of "SANS / NOIX" does."""
    rest = [key for key in keys if key not in CONNECTORS]
    if not rest:
        return False
    leads_on = DENIES_PREVIOUS.fullmatch(rest[-1]) and keys[-1] in CONNECTORS
    return bool(DENIES_NEXT.fullmatch(rest[-1]) or leads_on)


def may_run_on(keys: Sequence[str]) -> bool:
    """Whether the line starts a denial that may go on below, as in "NO ADDED / CORN SYRUP"."""
    if not keys or not DENIES_NEXT.fullmatch(keys[0]):
        return False
    return not (DENIABLE.fullmatch(keys[-1]) or CLAIM.fullmatch(keys[-1]))


def denies_line_above(keys: Sequence[str]) -> bool:
    """Whether the line denies the one before, as the second of "PEANUT / FREE" does."""
    return len(keys) == 1 and bool(DENIES_PREVIOUS.fullmatch(keys[0]))


def _denied_before(keys: Sequence[str], position: int) -> range:
    """Returns the positions of the word before, and of any list: "egg, milk and nut free"."""
    first = max(position - 1, 0)
    while first and (DENIABLE.fullmatch(keys[first - 1]) or keys[first - 1] in ("", "and", "tree")):
        first -= 1
    return range(first, position)
