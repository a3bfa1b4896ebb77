"""The household's own files: backups, product sheets, store maps and shopping lists.

Start at `product_sheet`, `store_map`, `shopping_list` or `backup`, which each read one kind.
`own_sheet` and `own_backup` register two of them with `blade products import`.
"""
