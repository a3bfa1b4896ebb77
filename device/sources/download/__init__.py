"""Resumable downloads of exports. Start at `download.py`."""
