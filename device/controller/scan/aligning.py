"""ShopMobile's alignment loop (section 2.1): haptic cues from the IMU keep the camera square.

It runs only if the scan began with the lens against the pack, and ends when a barcode is seen.
"""

from dataclasses import replace

from device.controller.effects import Cue, Signal, WatchPose
from device.controller.events import Tilted
from device.controller.state import Aligning, Scan, ScanStep

LONGEST_S = 10.0  # The gyro drifts, and by then the scanner has long left the pack.
ASTRAY_DEGREES = (10.0, 6.0)  # where a pattern starts, and where it stops again
ABANDONED_DEGREES = 50.0  # A larger tilt is deliberate, and ends the loop.
REPEAT_S = 1.0


def begin(scan: Scan, now: float) -> ScanStep:
    return replace(scan, aligning=Aligning(until=now + LONGEST_S)), [WatchPose(True)]


def end(scan: Scan) -> ScanStep:
    if scan.aligning is None:
        return scan, []
    return replace(scan, aligning=None), [WatchPose(False)]


def feel(scan: Scan, tilt: Tilted, now: float) -> ScanStep:
    aligning = scan.aligning
    worst = max(abs(tilt.up), abs(tilt.left))
    if aligning is None or worst > ABANDONED_DEGREES:
        return end(scan)
    if worst < ASTRAY_DEGREES[aligning.cue is not None]:
        return replace(scan, aligning=replace(aligning, cue=None)), []
    if now < aligning.cue_at:  # Patterns cut short could not be told apart.
        return scan, []
    if abs(tilt.up) > abs(tilt.left):
        cue = Cue.TILTED_UP if tilt.up > 0 else Cue.TILTED_DOWN
    else:
        cue = Cue.TURNED_LEFT if tilt.left > 0 else Cue.TURNED_RIGHT
    return replace(scan, aligning=replace(aligning, cue=cue, cue_at=now + REPEAT_S)), [Signal(cue)]
