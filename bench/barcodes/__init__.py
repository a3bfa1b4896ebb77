"""Benchmarks of finding and reading barcodes, beside the other readers in `peers.py`.

Each module says how to run it. Start at `reading.py`, `locating.py` and `wrong_reads.py`.
"""
