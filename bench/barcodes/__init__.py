"""Benchmarks of finding and reading barcodes, beside other readers."""
