"""Finds linear barcodes that are too small to read, so that the user can be led closer.

Start at `far_codes.py`.
"""
