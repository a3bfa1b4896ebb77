"""Array types, and the plain operations on images that everything else uses.

`images.as_gray` makes any input safe. `kernel.py` is the one way to compile a numba function.
"""
