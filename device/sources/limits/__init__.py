"""Keep a small file from costing much memory or disk, and say why a file is refused.

Start at `memory`, the overall ceiling. `growth` and `zips` refuse zip bombs sooner.
"""
