"""Makes every number in a line right, or marks it as unclear.

Start at `checking.py`, which finds the numbers and has them read again. `ctc_output.py` turns a
recogniser's output into the numbers that it may be, `acceptance.py` decides between them, and
`correction.py` writes the verdict into the line. `recogniser.onnx` is trained by
`scripts/number_training`, and `alphabet.py` is its interface.
"""
