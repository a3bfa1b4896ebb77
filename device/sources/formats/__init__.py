"""Streams rows and records out of large files: zip, gzip, tab-separated text and JSON."""
