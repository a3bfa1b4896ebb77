"""The user's other hand. It feels the pack's shape, holds it about square, and turns it.

The world's axes are x right, y up and z towards the scanner. The pack's nearest point is at z = 0.
"""

import math
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.random import Generator

from blade_core.image.arrays import Doubles
from device.data.turns import Turn
from device.simulator.meshes import FACES, Mesh, Pose, rotation_by

TURN_S = (1.2, 1.8)
ROLL_DEGREES_A_SECOND = 60  # a quarter in the time of a turn
ASKEW_DEGREES = (7, 7, 10)  # standard deviations about x, y and z
THUMB_REACH_M, TIPS_REACH_M = (0.02, 0.04), (0.005, 0.015)  # over the face
THUMB_M, FINGER_M, WRIST_M = 0.021, 0.017, 0.06  # widths
HAND_LENGTH_M = 0.16


@dataclass(frozen=True)
class Finger:
    """A rounded stroke, just in front of the pack."""

    start: Doubles
    end: Doubles
    width_m: float


class Holding:
    def __init__(self, mesh: Mesh, is_round: bool, random: Generator, face: str = "") -> None:
        """With a random face towards the scanner, unless one is given, and any way up."""
        self._mesh, self._is_round, self._random = mesh, is_round, random
        self._points = np.unique(mesh.triangles.reshape(-1, 3), axis=0)
        face = face or list(FACES)[random.integers(len(FACES))]
        self.square = rotation_by([0, 0, 90 * int(random.integers(4))]) @ rotation_by(FACES[face])
        self._askew = self._random_askew()
        self._from = self.rotation = self._askew @ self.square
        self._turning_for, self._turn_s = 0.0, 0.0
        self.roll_left = 0.0  # degrees
        self.fingers = self._grip()

    @property
    def is_turning(self) -> bool:
        return self._turning_for < self._turn_s

    @property
    def facing(self) -> str:
        """The face that is, or is about to be, towards the scanner."""
        return max(FACES, key=lambda face: (self.square @ _normal_of(face))[2])

    @property
    def face_size_m(self) -> Doubles:
        """Across, and up and down. A round pack is no wider for being rolled."""
        square = _nearest_square(self.square) if self._is_round else self.square
        return np.asarray((np.abs(square) @ self._mesh.size)[:2], np.float64)

    @property
    def pose(self) -> Pose:
        nearest = (self._points @ self.rotation[2]).max()
        return Pose(self.rotation, np.array([0, 0, -nearest]))

    def turn_that_shows(self, face: str) -> Turn | None:
        """Returns the turn that brings `face` round, or None if it shows already."""
        x, y, z = self.square @ _normal_of(face)
        shares = {Turn.LEFT: -x, Turn.RIGHT: x, Turn.TOP: y, Turn.BOTTOM: -y, Turn.BACK: -z}
        best = max(shares, key=lambda turn: shares[turn])
        return best if shares[best] > z else None

    def begin(self, turn: Turn) -> None:
        self.roll_left = 360.0 if turn is Turn.ROLL else 0.0
        if turn is Turn.ROLL:
            if abs((self.square @ self._long_axis)[2]) < 0.5:
                return
            turn = Turn.TOP  # An end is facing, and the side must come round first.
        if not self._is_round:  # A box that was being rolled is squared up again.
            self.square = _nearest_square(self.square)
        degrees: tuple[int, int, int] = FACES[turn]
        if turn is Turn.BACK and self._random.random() < 0.5:
            degrees = (180, 0, 0)  # head over heels
        self.square, self._askew = rotation_by(degrees) @ self.square, self._random_askew()
        self._from, self._turning_for = self.rotation, 0.0
        self._turn_s = self._random.uniform(*TURN_S)

    def regrip(self) -> None:
        self.fingers = self._grip()

    def pass_time(self, seconds: float, may_roll: bool) -> None:
        if self.is_turning:
            self._turn(seconds)
        elif self.roll_left > 0 and may_roll:
            degrees = ROLL_DEGREES_A_SECOND * seconds
            self.square = self.square @ rotation_by((degrees * self._long_axis).tolist())
            self.rotation = self._askew @ self.square
            self.roll_left -= degrees

    def _turn(self, seconds: float) -> None:
        half_way = self._turn_s / 2
        if self._turning_for < half_way <= self._turning_for + seconds:
            self.regrip()
        self._turning_for += seconds
        share = min(self._turning_for / self._turn_s, 1)
        eased = (1 - math.cos(math.pi * share)) / 2
        whole = cv2.Rodrigues(self._askew @ self.square @ self._from.T)[0]
        self.rotation = cv2.Rodrigues(whole * eased)[0] @ self._from

    @property
    def _long_axis(self) -> Doubles:
        """The axis of a roll, in the pack's own axes. For a round pack, its axis of symmetry."""
        size = self._mesh.size
        if not self._is_round:
            return np.asarray(np.eye(3)[np.argmax(size)], np.float64)
        unevenness = [np.ptp(np.delete(size, axis)) for axis in range(3)]
        return np.asarray(np.eye(3)[np.argmin(unevenness)], np.float64)

    def _random_askew(self) -> Doubles:
        return rotation_by(self._random.normal(0, ASKEW_DEGREES).tolist())

    def _grip(self) -> list[Finger]:
        """A thumb over the left or the lower edge, and perhaps fingertips round the other."""
        random = self._random
        axis = int(random.integers(2))
        inwards, along = self._askew @ np.eye(3)[axis], self._askew @ np.eye(3)[1 - axis]
        span, length = self.face_size_m[axis], self.face_size_m[1 - axis]
        middle = along * random.uniform(-0.4, 0.4) * length
        edge = middle - inwards * span / 2
        slant = inwards + along * random.normal(0, 0.3)
        reach = min(random.uniform(*THUMB_REACH_M), span / 2)
        heel = edge - slant * WRIST_M
        fingers = [
            Finger(heel, heel - slant * HAND_LENGTH_M, WRIST_M),
            Finger(heel, edge + slant * (reach - THUMB_M / 2), THUMB_M),
        ]
        if span < HAND_LENGTH_M * 0.7:
            for place in (-1, 0, 1):
                root = middle + inwards * span / 2 + along * place * FINGER_M
                tip = root - inwards * (random.uniform(*TIPS_REACH_M) - FINGER_M / 2)
                fingers.append(Finger(root + inwards * FINGER_M / 2, tip, FINGER_M))
        return fingers


def _normal_of(face: str) -> Doubles:
    return np.asarray(rotation_by(FACES[face])[2], np.float64)


_SQUARES = np.array(
    [
        rotation_by([0, 0, spin]) @ rotation_by(degrees)
        for degrees in FACES.values()
        for spin in (0, 90, 180, 270)
    ]
)


def _nearest_square(rotation: Doubles) -> Doubles:
    return np.asarray(_SQUARES[np.argmax((_SQUARES * rotation).sum(axis=(1, 2)))], np.float64)
