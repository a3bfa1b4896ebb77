"""Benchmarks. Run them on an otherwise idle machine: see docs/benchmarks.md."""
