"""Finds 2D (matrix) codes: QR codes and Data Matrices. Start at `detector.py`."""
