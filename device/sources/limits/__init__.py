"""Keep a small file from costing much memory or disk, and say why a file is refused."""
