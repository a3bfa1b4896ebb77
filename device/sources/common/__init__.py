"""What the readers of all public exports share. Start at `reading.py`."""
