"""What is said of a scanned product. Start at `answers.py`."""
