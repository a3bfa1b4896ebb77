"""The household's own files: backups, product sheets, store maps and shopping lists."""
