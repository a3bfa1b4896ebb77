"""Helpers for building spoken text. Start at `language.py`, which has gettext's `_`.

`formats` writes lists, numbers and dates, `voices` tags foreign words, and `utterances` mixes text
with recorded voice labels. `capitals` and `shorthand` make a record's text pronounceable.
"""
