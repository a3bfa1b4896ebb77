"""The classifiers that tell a barcode from other stripes. Start at `weights.py`.

`scanline.py`, `patch.py` and `frequency.py` measure an ROI's features, and `score.py` weighs them.
"""
