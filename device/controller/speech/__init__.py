"""Decides what is said when. Start at `scheduler.py`.

`queue.py` is its state, and `notifications.py` puts the jobs' reports into words.
"""
