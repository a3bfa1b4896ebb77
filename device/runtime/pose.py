"""The device's pose from the IMU, by a complementary filter.

The gyro is integrated, and gravity corrects the drift in tilt, but cannot correct yaw. The device's
axes are x to the right, y up and z towards the user; the camera looks along -z.
"""

import math

import numpy as np

from blade_core.image.arrays import Doubles
from device.controller.events import Tilted
from hw.motion import Motion

RESTING_S = 0.25  # At the start the device lies on the pack, so what the gyro reads is its bias.
# Above this median deviation, the device was moving, so keep the old bias.
MAX_RESTING_SPREAD_DPS = 2.0
MAX_BIAS_DPS = 10.0  # A larger steady reading is rotation, not bias.
GRAVITY_GAIN = 1.0  # per second: how fast gravity corrects the tilt
GRAVITY_TOLERANCE = 0.15  # g. Further than this from 1 g, the hand's acceleration hides gravity.


def axes_matrix(axes: str) -> Doubles:
    """The matrix from the chip's axes to the device's. In "+y-x+z", the chip's +y is right."""
    rows = [np.eye(3)["xyz".index(axes[at + 1])] * float(axes[at] + "1") for at in (0, 2, 4)]
    return np.array(rows)


class ImuPose:
    def __init__(self, axes: str) -> None:
        self._axes = axes_matrix(axes)
        self._bias: Doubles = np.zeros(3)
        self.store()

    def store(self) -> None:
        """Take the present pose as the reference, and calibrate again."""
        self._resting: list[Doubles] = []
        self._elapsed = 0.0
        self._up: Doubles | None = None
        self._rotation = np.eye(3)  # from the device's axes now to those at the start

    def update(self, motion: Motion, seconds: float) -> Tilted:
        """Add one sample, and return the camera's pitch and yaw from the reference, in degrees."""
        spin, force = self._axes @ motion.spin, self._axes @ motion.acceleration
        self._elapsed += seconds
        if self._up is None:
            self._resting.append(np.concatenate([spin, force]))
            if self._elapsed >= RESTING_S:
                self._calibrate(np.array(self._resting))
            return Tilted(0.0, 0.0)
        rate = np.radians(spin - self._bias)
        if abs(np.linalg.norm(force) - 1) < GRAVITY_TOLERANCE:
            rate += GRAVITY_GAIN * np.cross(force, self._rotation.T @ self._up)
        self._rotation = self._rotation @ _rotation_matrix(rate * seconds)
        x, y, z = -self._rotation[:, 2]  # where the camera looks
        return Tilted(
            math.degrees(math.atan2(y, math.hypot(x, z))), math.degrees(math.atan2(-x, -z))
        )

    def _calibrate(self, samples: Doubles) -> None:
        spin, force = np.split(np.median(samples, axis=0), 2)
        spread = np.median(np.abs(samples[:, :3] - spin), axis=0).max()
        if spread < MAX_RESTING_SPREAD_DPS and np.abs(spin).max() < MAX_BIAS_DPS:
            self._bias = spin
        self._up = force / (np.linalg.norm(force) or 1.0)


def _rotation_matrix(vector: Doubles) -> Doubles:
    """The rotation about `vector` by its length in radians, from Rodrigues' formula."""
    angle = float(np.linalg.norm(vector))
    cross = np.cross(np.eye(3), vector / (angle or 1.0))
    matrix: Doubles = np.eye(3) + math.sin(angle) * cross + (1 - math.cos(angle)) * cross @ cross
    return matrix
