"""Trials in which the user must turn a whole pack to find its barcode. Start at `trial.py`.

`holding.py`, `listening.py` and `habit.py` model the user, and `view.py` the camera.
"""
