"""The pipeline's stages: capture, localize, decode and OCR. Each runs in a process of its own.

`registry.py` lists them. `decode.py` and `ocr.py` only declare their stages, so that the daemon
does not import the heavy libraries that `decode_worker.py` and `ocr_worker.py` need.
"""
