"""The offline product catalog, keyed by 14-digit GTIN.

Start at `lookup.Catalog`, which joins the user's entries (`own`) with public data (`imported`).
`product` has the types. `keys`, `gtins`, `isbn` and `recognising` turn codes into keys.
"""
