"""Reads the codes that `blade_core` leaves to zxing-cpp: 2D codes, Code 128, DataBar and ITF.

`stream.py` is for the camera and `stills.py` for one picture. Both go through `reader.py`. Only
`symbol.py` calls zxing-cpp. "Linear" codes are 1D barcodes, and "matrix" codes are 2D ones.
"""
