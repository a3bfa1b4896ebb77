"""MSI shelf labels. See docs/shelf-mode.md."""
