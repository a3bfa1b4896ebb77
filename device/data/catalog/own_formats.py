"""The schema migrations of catalog.sqlite3. Each format is built from the one before."""

_FORMAT_1 = (
    """CREATE TABLE own_products (
        gtin TEXT PRIMARY KEY CHECK (length(gtin) = 14),
        name TEXT NOT NULL, brand TEXT NOT NULL, size TEXT NOT NULL,
        ingredients TEXT NOT NULL, allergens TEXT NOT NULL
    ) WITHOUT ROWID""",
    "CREATE TABLE labels (gtin TEXT PRIMARY KEY CHECK (length(gtin) = 14), wav BLOB NOT NULL)",
    "CREATE TABLE unknown (gtin TEXT UNIQUE NOT NULL, scans INTEGER, seen INTEGER)",
    "CREATE TABLE stickers (gtin TEXT PRIMARY KEY) WITHOUT ROWID",
    "CREATE TABLE avoided (allergen TEXT UNIQUE NOT NULL)",
)
# A code that is no GTIN has a key such as "pzn:12345678". SQLite cannot alter a check in place.
_ANY_KEY = "CHECK (length(gtin) = 14 OR (gtin GLOB '[a-z]*:*' AND length(gtin) <= 200))"
_FORMAT_2 = (
    "ALTER TABLE own_products RENAME TO old_products",
    f"""CREATE TABLE own_products (
        gtin TEXT PRIMARY KEY {_ANY_KEY},
        name TEXT NOT NULL, brand TEXT NOT NULL, size TEXT NOT NULL,
        ingredients TEXT NOT NULL, allergens TEXT NOT NULL
    ) WITHOUT ROWID""",
    "INSERT INTO own_products SELECT * FROM old_products",
    "DROP TABLE old_products",
    "ALTER TABLE labels RENAME TO old_labels",
    f"CREATE TABLE labels (gtin TEXT PRIMARY KEY {_ANY_KEY}, wav BLOB NOT NULL)",
    "INSERT INTO labels SELECT * FROM old_labels",
    "DROP TABLE old_labels",
)
_FORMAT_3 = ("ALTER TABLE own_products ADD COLUMN left_out TEXT NOT NULL DEFAULT ''",)
FORMATS = (_FORMAT_1, _FORMAT_2, _FORMAT_3)
