"""The vision pipeline: capture, localize, decode and OCR, each a process, over shared memory.

Start at `dispatcher.py`, which routes frames, and `stages/registry.py`, which lists the stages.
`runners/` runs them live or in lockstep, and `process/` starts their processes. `zxing/` reads the
symbologies that `blade_core` does not, and `payloads/` parses what those codes hold.
"""
