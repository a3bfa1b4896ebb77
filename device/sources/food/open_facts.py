"""What the two exports of Open Food Facts have in common."""

SPOKEN_NAME = "Open Food Facts"
CREDIT = (
    "Contains data from Open Food Facts and its sister projects (https://openfoodfacts.org), by "
    "their contributors, under the Open Database License 1.0 (ODbL, "
    "https://opendatacommons.org/licenses/odbl/1-0/). Its contents are under the DbCL 1.0."
)


def filled(text: str) -> str:
    """The stripped text, or "" for the "null" and "undefined" that some apps store."""
    text = text.strip()
    return "" if text in ("null", "undefined") else text


def first_brand(brands: str) -> str:
    return filled(brands.lstrip(", ").partition(",")[0])


def countries_of(tags: str) -> list[str]:
    return tags.replace("en:", "").split(",")


def seconds_of(text: str) -> int:
    return int(text) if text.isdecimal() and len(text) <= 12 else 0
