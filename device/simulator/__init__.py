"""Rendered packs and camera work, for the demo, the tests and the benchmarks."""
