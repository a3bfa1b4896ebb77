"""Starts the jobs that other systemd units do, and reacts to their reports.

Start at `job_events.py`.
"""
