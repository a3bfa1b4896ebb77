"""Reads every line on a pack, for Read mode.

`small_print.py` finds and reads the lines, and `quotable.py` makes them fit to quote. The result
goes to the `layout` package.
"""
