"""Trains the number recogniser, `blade_core/text/numbers/recogniser.onnx`, on rendered type.

`text.py` makes up a few words and numbers, `glyphs.py` draws each character, `strips.py` sets and
photographs them, and `network.py` is the model. Start at `__main__.py`.
"""
