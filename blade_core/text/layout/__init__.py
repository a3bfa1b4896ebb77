"""Puts lines in reading order: down each column of text in turn, but across the rows of a table.

Start at `xy_cut.py`, which finds the columns. `tables.py` decides whether columns are a table,
`table_rows.py` finds its rows, and `paragraphs.py` joins the result into text.
"""
