"""Decodes over the frames of a video. Start at `stream.py`.

`frame_averaging.py` averages noisy frames, and `frame_stitching.py` joins the ends of a rolled can.
"""
