"""The spoken menu, and the first start's questions. Start at `navigation.py`."""
