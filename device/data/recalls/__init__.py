"""Which packs a recall covers, worked out from its words at each scan.

dates        the dates in a notice's free text
plain_list   the grammar of a plain list of lots and dates
every_lot    the grammar of "all lots"
mentions     what any text names, however it is worded: enough for a match, never for a miss
matching     the verdict on one pack, from its barcode
in_print     whether a recall lists a date that was read from the print

Start at `matching`. `recall` has the types, and `store` keeps them in SQLite.
"""
