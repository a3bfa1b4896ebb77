"""Streams rows and records out of large files: zip, gzip, tab-separated text and JSON.

Start at `lines`. Importers reach most of it through `common.reading.ExportReader`.
"""
