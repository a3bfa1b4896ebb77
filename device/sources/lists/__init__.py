"""Parses shopping lists, for `household/shopping_list.py`.

Start at `documents`, which extracts the text. `lines` splits it into items, `amounts` finds the
quantities, and `matching` finds the products.
"""
