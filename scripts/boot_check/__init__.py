"""What `scripts/check-boot` runs: it boots the SD card image under QEMU and listens to it.

Start at `checks/`. `rig.py` boots the images from `cards.py`, `machine.py` controls QEMU, and
`user.py` presses buttons and listens. `guest/` holds the fake hardware that goes into the VM.
"""
