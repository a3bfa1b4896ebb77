"""Rendered packs, a camera and a user, for the demo, the tests and the benchmarks.

Start at `trials.py`, which aims at a barcode on the facing side. `whole` adds turning the pack.
`demo.py` and `shop.py` are the footage of `blade demo`.
"""
