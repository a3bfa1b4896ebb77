"""Whether a number in print is right or is called unclear, on generated lines, tables and dates.

`lines.py` and `dose_tables.py` make and score the pictures, from the wordings in `wordings.py`.
"""
