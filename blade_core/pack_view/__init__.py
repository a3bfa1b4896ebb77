"""What a frame shows of the pack itself: its outline, its shape, and which side is in view.

Start at `watching.py`. `pack_area.py` tells which print is on the same pack as a barcode.
"""
