"""Finds a pack's brand and name among its large lines.

`large_text.py` reads the lines, `phrases.py` keeps what could be a name, and `ranking.py` chooses.
docs/print.md lists the steps.
"""
