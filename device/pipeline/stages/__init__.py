"""The pipeline's stages: capture, localize, decode and OCR. Each runs in a process of its own.

`registry.py` lists them. A stage is declared apart from its work where that loads a heavy library.
"""
