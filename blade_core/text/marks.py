"""What stands in a page's text where the print could not be quoted. These are released."""

UNCLEAR_NUMBER = "[?]"
UNREAD_PRINT = "[...]"  # print that was seen at this place, and could not be read
# Each is a paragraph by itself. Columns follow that may be a table whose rows could not be told.
UNCLEAR_TABLE, NEXT_COLUMN = "[unclear table]", "[next column]"
