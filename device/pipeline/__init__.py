"""Capture, localize and decode, each in its own process, over shared memory."""
