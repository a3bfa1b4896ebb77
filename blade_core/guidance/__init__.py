"""Multi-object tracking of codes, and the choice of the one that the user is aiming at.

Start at `tracking.py`, then `aiming.py`. `sighting.py` summarises a frame for the guidance tone.
"""
