"""Benchmarks of the running daemon: its speed, its memory and its recovery from faults.

Run `appliance`, `memory`, `pipeline`, `slowed` or `soak`. The other modules drive and measure the
daemon for them; start at `running.py`.
"""
