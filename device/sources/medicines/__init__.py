"""The directories of medicines: the FDA's NDC and France's BDPM."""
