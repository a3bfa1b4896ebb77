"""Benchmarks of the running daemon: its speed, its memory and its recovery from faults."""
