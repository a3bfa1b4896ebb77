"""Work that needs a network or a privilege, which the scanner's own service lacks.

`wifi`, `update` and `stick/` each run as a systemd unit behind a socket. Start at `serving`. The
messages are in `device/data/jobs.py`.
"""
