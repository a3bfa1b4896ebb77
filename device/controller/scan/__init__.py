"""One scan, from the press to a read or to giving up. Start at `scanning.py`.

`accepting.py` judges the reads. `steering.py` times the guidance, `directions.py` chooses its
words, and `aligning.py` gives haptic cues from the IMU.
"""
