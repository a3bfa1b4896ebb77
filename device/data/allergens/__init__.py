"""Finds allergens in a product's records or in any text. Finding none proves nothing.

Start at `search.find_in_text`: `items` splits the text and matches the `vocabulary`, `denials`
drops "nut free", and `precautions` marks "may contain". `records` applies it to a product.
"""
