"""Benchmarks of reading print and dates."""
