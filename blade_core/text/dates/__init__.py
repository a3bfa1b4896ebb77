"""Read the date or lot number printed on a pack. Start at `reading.py`; see also docs/dates.md.

A frame is read in several OCR passes: `coarse_pass` covers all of it, and `reread_roi` rereads
the regions of interest (ROIs) that may hold a date. `forms` and `captions` parse each line,
`candidates` lets the passes vote, and `choice` picks the date to return.

A "last day" is a use-by, best-before or sell-by date. A "caption" is the words that say which
kind a date is. Distances are in line heights, unless another unit is given.
"""
