"""The directories of medicines: the FDA's NDC and France's BDPM.

Start at `ndc` or `bdpm`. Each has a file of medicines and one of packs, which `directory` joins.
"""
