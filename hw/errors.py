class HardwareError(Exception):
    """A part, or the file standing in for it, cannot be used. The message is one line."""
