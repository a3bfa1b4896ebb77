"""What is said of the pack in the hand, and what may follow it. Start at `telling.py`."""
