"""Text detection and recognition, a line at a time.

`detection.py` finds boxes and `recognition.py` reads one. `coarse_pass.py` is the first look at a
frame: where the print in focus is, and which way is up.
"""
