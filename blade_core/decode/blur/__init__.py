"""The blur model: fit the whole signal instead of its edges. docs/reading.md explains it.

Positions in this package are in *points* of a trace, about `POINTS` to a module.
"""
