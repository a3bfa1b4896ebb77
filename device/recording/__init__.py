"""Record what the running scanner sees and does, and play it again. See docs/running.md."""
