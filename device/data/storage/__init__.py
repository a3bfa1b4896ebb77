"""Keeps files safely: atomic writes, versioned SQLite, flag files, and free disk space."""
