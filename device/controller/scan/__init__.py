"""One scan, from the press to a read or to giving up. Start at `scanning.py`."""
