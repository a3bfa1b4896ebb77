"""Starts worker processes, and sets their priority. Start at `worker.py`."""
