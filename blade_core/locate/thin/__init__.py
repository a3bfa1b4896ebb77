"""Finds barcodes of which only a strip a few pixels high is in view."""
