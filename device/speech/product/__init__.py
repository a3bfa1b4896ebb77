"""What is said of a scanned product.

Start at `answers.py`, which joins the warnings (`allergens`, `recalls`, `dates`) and the name
(`names`, `brands`, `sizes`). `details` is what the Info button adds.
"""
