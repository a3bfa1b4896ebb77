"""One thin driver for each part, beside its stand-in. Internal: not a public interface.

Each module stands alone; the cameras are in `camera/`. A part that fails raises `HardwareError`.
"""
