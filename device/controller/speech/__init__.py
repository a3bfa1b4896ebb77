"""Decides what is said when. Start at `scheduler.py`."""
