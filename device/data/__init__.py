"""What the scanner stores, and the types that pass between its layers.

The stored data is in `catalog/`, `recalls/`, `shop/` and `settings.py`, which write through
`storage/`. `reads`, `printed`, `jobs`, `faults` and `turns` hold the shared types.
Start at `catalog/lookup.py`.
"""
