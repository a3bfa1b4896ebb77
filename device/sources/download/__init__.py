"""Resumable downloads of exports.

Start at `download`, which retries. `transfer` is one attempt, `partial` is the file on disk, and
`replies` speaks HTTP. docs/catalog.md says why no library is used.
"""
