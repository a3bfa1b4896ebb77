"""Placeholders in a page's text for print that could not be quoted. They are a public interface."""

UNCLEAR_NUMBER = "[?]"
UNREAD_PRINT = "[...]"  # print that was seen at this place, and could not be read
# Each of these is a paragraph by itself. The first comes before columns that may be a table whose
# rows could not be matched up, and the second between those columns.
UNCLEAR_TABLE, NEXT_COLUMN = "[unclear table]", "[next column]"
