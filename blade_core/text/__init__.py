"""OCR: reads the print on a pack. Start at `read_print` in `reader.py`, and docs/print.md.

`engine.py` runs the networks, and `ocr/` finds and reads single lines. On those are built
`headline/` (the brand and name), `full_text/` and `layout/` (all the text, in order), `numbers/`
(checks on amounts), `dates/`, and `digits/` (the number under a barcode).
"""
