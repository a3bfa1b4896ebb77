"""Samples scanlines across a region, and finds where the symbol lies on them.

Start at `scanline.py`, then `spans.py`.
"""
