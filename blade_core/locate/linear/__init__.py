"""The default locator for linear barcodes. Start at `structure_tensor.py`.

`patches.py` proposes its ROIs. `full_res_pass.py` and `split_regions.py` refine its results.
"""
