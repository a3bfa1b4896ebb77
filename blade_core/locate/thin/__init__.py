"""Finds barcodes of which only a strip a few pixels high is in view.

`row_scan.py` searches single rows of pixels, and `slivers.py` finds taller strips at any angle.
"""
