"""Footage and recordings, played through the real pipeline. See docs/running.md.

Start at `footage.py` for video and stills, and at `playback.py` for a recording. `records.py` is
the recording format, and `tap.py` is how the daemon makes one.
"""
