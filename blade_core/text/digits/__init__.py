"""Reads the number printed under a barcode whose bars will not decode. See docs/digits.md.

Start at `reading.py`, which decides. `rows.py` finds the row of digits, `numbers.py` reads it, and
`bars.py` checks the number against what is left of the bars, using `alignment.py`.
"""
