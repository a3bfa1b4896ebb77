"""Text detection and recognition, a line at a time.

Start at `detection.py`, which finds each line's `Box`, and `recognition.py`, which reads one.
`coarse_pass.py` is the first pass over a frame: it keeps the lines in focus (`focus.py`) and finds
which way is up (`direction.py`). The rest join, split and group boxes.
"""
