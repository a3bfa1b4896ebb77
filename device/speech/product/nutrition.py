"""A product's nutrition table, as a sentence."""

from collections.abc import Sequence
from decimal import Decimal

from babel.units import format_unit

from device.data.catalog.product import NUTRIENTS, Product
from device.speech.text.formats import current_locale
from device.speech.text.language import _, ngettext

_MAX_CALORIES, _MAX_GRAMS = 950, 100  # More than this in 100 grams is a typing mistake.


def nutrition(products: Sequence[Product]) -> str:
    """The table of the fullest record. Records are not merged, as their recipes may differ."""
    amounts = max(map(_amounts, products), key=len, default=[])
    if not amounts:
        # Translators: The catalog does not have the nutrition table.
        return _("Nutrition: not recorded.")
    # Translators: The amounts are like "200 calories, fat 3 grams".
    table = _("Nutrition, per 100 grams or millilitres: {amounts}.")
    return table.format(amounts=", ".join(amounts))


def _amounts(product: Product) -> list[str]:
    amounts = map(_amount, NUTRIENTS, product.nutrition.split(";"))
    return [amount for amount in amounts if amount]


def _amount(nutrient: str, text: str) -> str | None:
    try:
        value = float(text)
    except ValueError:
        return None
    if nutrient == "energy-kcal":
        if not 0 <= value <= _MAX_CALORIES:
            return None
        # Translators: In the nutrition table. They are kilocalories.
        energy = ngettext("{count} calorie", "{count} calories", round(value))
        return energy.format(count=round(value))
    if not 0 <= value <= _MAX_GRAMS:
        return None
    grams = Decimal(f"{round(value, 2 if value < 1 else 1):g}")
    weight = format_unit(grams, "mass-gram", "long", locale=current_locale())
    return _wordings()[nutrient].format(weight=weight)


def _wordings() -> dict[str, str]:
    return {
        # Translators: In the nutrition table. The weight is like "3 grams".
        "fat": _("fat {weight}"),
        # Translators: In the nutrition table. The weight is like "3 grams".
        "saturated-fat": _("saturated fat {weight}"),
        # Translators: In the nutrition table. The weight is like "3 grams".
        "carbohydrates": _("carbohydrate {weight}"),
        # Translators: In the nutrition table. The weight is like "3 grams".
        "sugars": _("sugars {weight}"),
        # Translators: In the nutrition table. The weight is like "3 grams".
        "proteins": _("protein {weight}"),
        # Translators: In the nutrition table. The weight is like "3 grams".
        "salt": _("salt {weight}"),
    }
