"""The exports of Open Food Facts and of USDA FoodData Central.

Start at `open_facts_csv`, the default download. `servings` and `translated` clean its fields.
"""
