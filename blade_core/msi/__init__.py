"""Reads MSI shelf labels. Start at `reading.py`, and see docs/shelf-mode.md.

`runs.py` finds the symbol on a scanline, `widths.py` and `pitch_search.py` guess its bits, and
`fit.py` verifies them with the blur model. `still.py` and `stream.py` read an image and a video.
"""
