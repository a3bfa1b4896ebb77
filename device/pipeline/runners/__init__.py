"""Runs the stages: `live.py` for the daemon, and `lockstep.py` for replay and the simulator."""
