"""Gather what a row says of allergens, from however many columns it is spread over."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import lru_cache

from device.data.allergens.avoided import meaning_of
from device.data.allergens.search import find_in_text
from device.data.text import folded
from device.sources.sheets.table import Row, SheetColumn

# Each is looked for in folded text, in English, French, German, Spanish, Italian and Dutch.
_TRACES = re.compile(
    r"\bmay\b.*\bcontain|maycontain|might contain|\btraces?\b|cross.?conta|precautionary"
    r"|peut.contenir|spuren|kann\b.*\benthalten|\btrazas?\b|puede.contener|\btracc[ei]"
    r"|puo.contenere|\bsporen\b|kan\b.*\bbevatten"
)
_ALLERGENS = re.compile(
    r"al+erg|intol+er|unvertraglich|\bcontains?\b|\bcontient\b|\bcontiene\b|\benth(a|ae)lt|\bbevat"
)
_UNSUITABLE = re.compile(
    r"unsuitable|unsafe|\bnot (suitable|safe|for|recommended)\b|\bavoid|ne convient pas|deconseille"
    r"|eviter|ungeeignet|nicht (geeignet|fur)|meiden|\bno (es )?apt[oa]|\bevitar|non (e )?adatt[oa]"
    r"|sconsigliat|ongeschikt|niet (geschikt|voor)|vermijd"
)
_WARNINGS = re.compile(r"warning|avertissement|warnhinweis|advertencia|avvertenz|waarschuwing")
_INGREDIENTS = re.compile(
    r"ingred|\bingr\b|zutat|inhaltsstoff|composi[tcz]i|zusammensetzung|samenstelling"
    r"|bestandteil|\bmade (of|from|with)\b"
)
_FREE_FROM = re.compile(
    r"\bfree( from| of)?\b|\b(without|no|sans|ohne|sin|senza|zonder)\b(?= \w)"
    r"|(frei|vrij)\b( v[oa]n)?"
    r"|\b(suitable|safe|friendly|convient|geeignet|apt[oa]|adatt[oa]|geschikt)\b"
)
_YES = re.compile(
    r"y|yes|x+|true|1([.,]0)?|oui|vrai|j|ja|wahr|si|verdadero|vero|waar|[✓✔☑☒✅●•*+√]"
)
_NO = re.compile(
    r"n|no|none|nil|n/?a|false|0([.,]0)?|non|aucune?|faux|nein|keine?|falsch|falso|ningun[oa]"
    r"|nessun[oa]|nee|geen|onwaar|free|[-\u2013\u2014/☐]"
)
_MAYBE = re.compile(r"\?|m|t|mc|may|maybe|possibl[ey]|unknown|not sure|peut.etre|vielleicht")
_AROUND_A_NAME = re.compile(
    r"\b(al+erg\w*|contains?|contien[te]|conten[ie]re?|enth(a|ae)lt(en)?|bevat(ten)?|has|is"
    r"|may|peut|kann?|puede|puo|traces?|spuren|trazas?|tracc[ei]|sporen|of|v[oa]n|(y|yes)/no?"
    r"|for|aux|fur|para|per|voor)\b"
)
_KEYS = re.compile(r"([a-r]|[0-9]{1,2})([ ,;/]+([a-r]|[0-9]{1,2}))*")
# Headings of columns that a shop's or a pantry's sheet often has, and that are not for allergens.
_HOUSEKEEPING = re.compile(
    r"((unit|sale|retail|purchase|sub|product|item) ?)?"
    r"(price|cost|prix|preis|precio|prezzo|prijs|vat|tax|tva|mwst|iva|btw|currency"
    r"|stock|qty|quantity|count|amount|units?|anzahl|bestand|cantidad|quantit[ae]|aantal|voorraad"
    r"|id|sku|url|link|image|photo|date|datum|fecha|data|expiry|expires|best before|use by|mhd|dlc"
    r"|location|shelf|aisle|emplacement|rayon|lagerort|regal|ubicacion|posizione|locatie"
    r"|supplier|shop|store|fournisseur|lieferant|proveedor|fornitore|leverancier"
    r"|category|categori[ae]|kategorie|department|scans|last scanned)( date)?( ?\(.*\))?"
)
_FIRST_UNHEADED = 5  # Without a header, this column is the ingredients and the rest are allergens.
_MAX_SEARCHED = 300  # characters. A longer text is slow to search, and is assumed to mention one.


class _Kind(Enum):
    INGREDIENTS = auto()
    CONTAINS = auto()
    TRACES = auto()
    FREE_FROM = auto()
    UNSUITABLE = auto()
    HOUSEKEEPING = auto()
    OTHER = auto()


@dataclass
class Declaration:
    """What is declared for one product, by one row or several."""

    ingredient_lists: list[str] = field(default_factory=list)
    contains: list[str] = field(default_factory=list)
    traces: list[str] = field(default_factory=list)
    left_out: str = ""  # a part of the sheet that was not read, and may tell of more

    @property
    def ingredients(self) -> str:
        return _joined(self.ingredient_lists, ". ")

    @property
    def allergens(self) -> str:
        """The cells joined by semicolons, so that a denial in one cannot cancel the next."""
        return _joined([*self.contains, *self.traces], "; ")

    def extend(self, other: "Declaration") -> None:
        self.ingredient_lists += other.ingredient_lists
        self.contains += other.contains
        self.traces += other.traces
        self.left_out = self.left_out or other.left_out


def holds_allergens(heading: str) -> bool:
    return _meaning(heading)[0] not in (_Kind.OTHER, _Kind.HOUSEKEEPING)


def mentions_an_allergen(text: str) -> bool:
    return _mentions_an_allergen(text[:_MAX_SEARCHED]) or len(text) > _MAX_SEARCHED


def declaration_of(row: Row) -> tuple[Declaration, list[SheetColumn]]:
    """The row's ingredients and allergens, and the columns whose cells were left out."""
    found, left_out = Declaration(), []
    used_beside = None
    for column, cell in row.others.items():
        kind, allergen = _meaning(column.heading)
        if not row.headed:
            kind = _Kind.INGREDIENTS if column.number == _FIRST_UNHEADED else _Kind.CONTAINS
        elif not column.heading and used_beside and used_beside[0] == column.number - 1:
            kind = used_beside[1]  # The list runs on under a merged heading.
        if _take(found, kind, allergen, cell):
            used_beside = (column.number, kind)
            continue
        left_out.append(column)
        if kind is _Kind.OTHER and _may_list_allergens(column.heading):
            found.traces += _precautions(_if_only_allergens(cell))
        if kind is not _Kind.HOUSEKEEPING or mentions_an_allergen(cell):
            found.left_out = str(column)
    return found, left_out


def _may_list_allergens(heading: str) -> bool:
    """False with no heading, or under "Free from" or "Suitable for", which list absent ones."""
    return bool(heading) and not _FREE_FROM.search(folded(heading[:200]))


def _if_only_allergens(cell: str) -> str:
    """The cell if it is a bare list such as "milk, eggs", and otherwise nothing."""
    items = _items(cell) if len(cell) <= _MAX_SEARCHED else []
    is_bare = all(meaning.groups and not meaning.own_word for meaning in map(meaning_of, items))
    return ", ".join(items) if is_bare else ""


def _items(cell: str) -> list[str]:
    items = re.split(r"[,;/&+\n]|\b(?:and|or|et|ou|und|oder|y|e|o|en)\b", cell)
    return [item.strip(" .") for item in items if item.strip(" .")]


def _take(found: Declaration, kind: _Kind, allergen: str, cell: str) -> bool:
    """Adds the cell to `found`, and tells whether it was understood."""
    if kind is _Kind.INGREDIENTS:
        found.ingredient_lists.append(cell.replace("\n", " "))
        return True
    answer, text = folded(cell).strip(" .\ufe0f"), cell.replace("\n", "; ")
    if allergen and meaning_of(allergen).own_word and not _is_tick(answer):
        return False  # The heading only resembles a food, as "Lager" for stock does.
    if allergen:
        _take_tick(found, kind, allergen, answer)
    elif kind in (_Kind.OTHER, _Kind.HOUSEKEEPING, _Kind.FREE_FROM):
        # A note such as "great with milk" is no declaration, but "contains milk" is.
        if not (_ALLERGENS.search(answer) or _TRACES.search(answer)):
            return False
        found.contains.append(text)
    elif _NO.fullmatch(answer):
        pass
    elif _YES.fullmatch(answer) or _KEYS.fullmatch(answer):
        return False  # Which allergen a tick or a menu's key stands for is not known.
    elif kind is _Kind.UNSUITABLE:
        # It may name people, and not foods: "coeliacs" means gluten, but "children" means nothing.
        meanings = [
            meaning_of(item).groups or meaning_of(item.removesuffix("s")).groups
            for item in _items(answer)
        ]
        found.contains += [group for groups in meanings for group in groups]
        return all(meanings)
    elif kind is _Kind.TRACES:
        found.traces += _precautions(text)
    else:
        found.contains.append(text)
    return True


def _is_tick(answer: str) -> bool:
    is_mark = any(mark.fullmatch(answer) for mark in (_YES, _NO, _MAYBE))
    return is_mark or bool(_ALLERGENS.search(answer) or _TRACES.search(answer))


def _take_tick(found: Declaration, kind: _Kind, allergen: str, answer: str) -> None:
    """Adds the answer in a column for one allergen. Anything but a plain denial warns."""
    denial = _YES if kind is _Kind.FREE_FROM else _NO
    # Under "gluten free", a cross may be a tick or a no.
    if denial.fullmatch(answer) and not answer.startswith("x"):
        return
    if kind is not _Kind.CONTAINS or _MAYBE.fullmatch(answer) or _TRACES.search(answer):
        found.traces += _precautions(allergen)
    elif not _YES.fullmatch(answer) and meaning_of(answer).groups:
        found.contains += [allergen, answer]
    else:
        found.contains.append(allergen)


def _precautions(text: str) -> list[str]:
    items = filter(None, (item.strip() for item in re.split(r"[,;.()]", text)))
    return [item if _TRACES.search(folded(item)) else f"may contain {item}" for item in items]


@lru_cache(maxsize=1024)
def _meaning(heading: str) -> tuple[_Kind, str]:
    """What a column holds, and its allergen if it is a column for just one."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", heading[:200])
    words = folded(spaced)
    if _UNSUITABLE.search(words) and not _INGREDIENTS.search(words):
        allergen = _allergen_named(_UNSUITABLE.sub(" ", words))
        return (_Kind.CONTAINS if allergen else _Kind.UNSUITABLE), allergen
    if _HOUSEKEEPING.fullmatch(words):
        return _Kind.HOUSEKEEPING, ""
    allergen = _allergen_named(words)
    declares = bool(_ALLERGENS.search(words))
    if _INGREDIENTS.search(words):
        return _Kind.INGREDIENTS, ""
    if _TRACES.search(words):
        # "Allergens and traces" holds both, and the stronger warning is the safer.
        mixed = declares and re.search(r"[&/+]|\b(and|et|und|y|e|en)\b", words) and not allergen
        return (_Kind.CONTAINS if mixed else _Kind.TRACES), allergen
    if _FREE_FROM.search(words) and (allergen or not declares):
        return (_Kind.FREE_FROM, allergen) if allergen else (_Kind.OTHER, "")
    if allergen or declares or _WARNINGS.search(words):
        return _Kind.CONTAINS, allergen
    return _Kind.OTHER, ""


def _allergen_named(heading: str) -> str:
    """The one allergen that a heading names, as in "Contains milk?" or "Milk (Y/N)", or ""."""
    own = heading.rpartition(": ")[2]
    rest = _AROUND_A_NAME.sub(" ", _FREE_FROM.sub(" ", own))
    name = " ".join(re.findall(r"[^\W\d_]+", rest))
    if name and meaning_of(name).groups:
        return name
    # Under a merged "Allergens", every heading is one, whether or not it is known.
    group = heading.removesuffix(own)
    return name if _ALLERGENS.search(group) or _TRACES.search(group) else ""


@lru_cache(maxsize=4096)
def _mentions_an_allergen(text: str) -> bool:
    if not re.search(r"[^\W\d_]{2}", text):  # A price or a date, which is most of them.
        return False
    found = find_in_text(text)
    return bool(found.certain or found.possible)


def _joined(texts: Iterable[str], mark: str) -> str:
    return mark.join(dict.fromkeys(filter(None, texts)))
