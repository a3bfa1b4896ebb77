"""The default locator for linear barcodes. Start at `structure_tensor.py`."""
