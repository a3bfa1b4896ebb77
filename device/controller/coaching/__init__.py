"""Tells the user which way to turn the pack. Start at `instructing.py`.

`observations.py` lists the faces that were seen, and `pose_belief.py` infers the best turn from
them. `memory.py` is the state. docs/turning.md has the reasoning.
"""
