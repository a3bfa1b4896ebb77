"""Follows codes from frame to frame, and picks the one that the user is aiming at.

Start at `tracking.py`, then `aiming.py`. `sighting.py` sums a frame up for the tone.
"""
