"""Benchmarks of OCR. Each module is run by itself, except `packs.py`, which renders real packs."""
