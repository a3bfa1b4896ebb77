"""Decodes over several frames. Start at `stream.py`."""
