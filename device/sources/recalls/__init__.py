"""The exports of recalls: openFDA's and France's RappelConso.

Start at `fda_recalls` or `rappel_conso`. `barcodes_in_text` finds the GTINs in their free text.
"""
