"""The papers' own locators and decoders, kept to compare with. docs/finding.md and docs/reading.md
cite the papers.

Each `locate_` and `decode_` module is named after its paper: BLaDE, WACV, CRV or ShopMobile.
"""
