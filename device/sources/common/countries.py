"""Countries as people name them, and as the exports do."""

import re
from collections.abc import Iterable

from device.data.text import folded
from device.errors import BladeError

# Where the exports, or people, depart from ISO 3166's English names.
_OTHER_NAMES = {
    "GB": ("uk", "britain", "great-britain"),
    "RU": ("russia",),
    "TR": ("turkey",),
    "CD": ("democratic-republic-of-the-congo",),
    "CG": ("republic-of-the-congo",),
    "BN": ("brunei",),
}


def slug(name: str) -> str:
    return "-".join(re.findall("[a-z]+", folded(name).removeprefix("en:")))


def country_slugs(typed: Iterable[str]) -> frozenset[str]:
    """Every spelling of the countries named, such as "united-states" for "US"."""
    names = [name for each in typed for name in each.split(",") if name.strip()]
    return frozenset(spelling for name in names for spelling in _spellings(name))


def _spellings(name: str) -> set[str]:
    import pycountry

    for country in pycountry.countries:
        fields = ("alpha_2", "alpha_3", "name", "common_name", "official_name")
        spellings = {slug(getattr(country, field, "")) for field in fields} - {""}
        spellings.update(_OTHER_NAMES.get(country.alpha_2, ()))
        if slug(name) in spellings:
            return spellings
    raise BladeError(f"there is no country {name!r}; give its English name or two-letter code")
