"""The live scanner. Start at `daemon.py`, the main loop, and `parts.py`, its hardware.

The rest serve it: the control socket, the jobs' sockets, systemd, the IMU's pose, metrics and
recording. `doctor.py` is the self-test.
"""
