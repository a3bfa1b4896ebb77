"""What is said of a medicine. Start at `medicines.py`."""
