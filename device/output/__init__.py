"""Carries out what is heard and felt. Start at `players.py`.

`mixer.py` mixes the guidance tone, the cues and the synthesised speech. `vibration.py` is the
haptic output, and `transcript.py` the printed one.
"""
