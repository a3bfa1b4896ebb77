"""Reads small files as people save them: text, CSV and xlsx workbooks.

Start at `table.read_table`. `allergen_columns` interprets a product sheet's other columns.
"""
