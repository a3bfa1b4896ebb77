"""What `scripts/make-image` runs: it installs BLaDE in a copy of a Raspberry Pi OS image.

Start at `__main__.py`. `image.py` opens the copy, `installing.py` runs the installer in it, and
`data.py` adds the catalog. `scripts/check-boot` builds its images with these too.
"""
