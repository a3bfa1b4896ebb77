"""Find and read retail barcodes. Arrays in, values out: no I/O, clocks or processes.

The names below are the public interface. Sub-modules are internal and may change.
"""

from blade_core.locate import locate
from blade_core.reading import read
from blade_core.results import Read, Region
from blade_core.symbology import Symbology

__all__ = ["Read", "Region", "Symbology", "locate", "read"]
