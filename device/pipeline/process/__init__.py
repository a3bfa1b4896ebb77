"""Starts, watches and stops worker processes. Start at `worker.py`.

`spawning.py` starts a fresh Python. The daemon forks its vision workers from `forkserver.py`.
"""
