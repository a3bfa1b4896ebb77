"""Finds 2D (matrix) codes: QR codes and Data Matrices. Start at `detector.py`.

`proposals.py` picks seed points, and `lattice.py` estimates the module grid at each.
"""
