"""Keeps files safely: atomic writes, versioned SQLite, flag files, and free disk space.

Start at `files.replacing` and `database.Database`. Imports use `rebuilding`.
"""
