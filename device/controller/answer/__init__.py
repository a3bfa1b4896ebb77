"""What is said of the pack in the hand. Start at `telling.py`.

`current.py` decides whether an answer still belongs to that pack. `headlines.py` and
`ocr_follow_up.py` add what OCR finds before and after the barcode. `voice_label.py` records names.
"""
