"""The published locators and decoders, as baselines. docs/reading.md cites the papers.

Each `locate_` and `decode_` module is named after its paper: BLaDE, WACV, CRV or ShopMobile. The
default decoder also uses `decode_shopmobile.py`, as its fast first try.
"""
