"""Finds the headline, which is a pack's brand and name, among its large lines of text.

Start at `large_text.py`, which reads the lines, each several times (`voting.py`). `phrases.py`
keeps what could be a name, and `ranking.py` chooses. If there is no large name, `skimming.py` and
`mentions.py` search the small print. docs/print.md lists every step.
"""
