"""A blind user's hand. It knows roughly where the pack is, and nothing of the barcode.

With no guidance it sweeps the pack, nearer and farther. A word moves it one step. The tone or the
motor leads it by trial and error: it keeps going while things improve, and otherwise turns.
"""

import math

import numpy as np
from numpy.random import Generator

from blade_core.guidance.feedback import LEVELS, BarcodeFraming
from blade_core.image.arrays import Doubles
from device.simulator.camera import Placement
from device.simulator.senses import Impression
from device.speech.prompts.directions import Direction

START_M = (0.25, 0.35)
AIM_ERROR = math.radians(12)  # standard deviations of the first aim
PLACE_ERROR_M = 0.04
SPEED = 0.09  # metres a second
STEP_S = 0.6  # of moving for each word
TRY_S = 0.7  # of moving one way before judging the tone
INERTIA_S = 0.12
CLOSEST_M = 0.04  # The other hand is holding the pack, and would feel it.
TREMOR, TREMOR_HZ = math.radians(0.25), (8, 12)
WANDER, WANDER_M, WANDER_S = math.radians(1.5), 0.004, 1.0
SWEEP_AFTER_S, SWEEP_M = 1.0, 0.11
REMEMBER_S = 0.7  # It waits this long where the guidance stopped before it sweeps on.

# Movement in the device's axes, then turning about them, in steps a second.
_MOVES = {
    Direction.LEFT: (-1, 0, 0, 0, 0, 0),
    Direction.RIGHT: (1, 0, 0, 0, 0, 0),
    Direction.UP: (0, 1, 0, 0, 0, 0),
    Direction.DOWN: (0, -1, 0, 0, 0, 0),
    Direction.CLOSER: (0, 0, -1, 0, 0, 0),
    Direction.FARTHER: (0, 0, 1, 0, 0, 0),
    Direction.ROTATE: (0, 0, 0, 0, 0, 1),
    Direction.TILT: (0.7, 0.7, 0, -0.4, 0.4, 0),  # round the pack, still facing it
    Direction.SLOWER: (0, 0, 0, 0, 0, 0),
}
_STILL = np.zeros(6)


class Hand:
    def __init__(self, random: Generator) -> None:
        self._random = random
        self._pack_felt_at = random.normal(0, PLACE_ERROR_M / 2, 2)
        aside = random.normal(0, PLACE_ERROR_M, 2).clip(-0.1, 0.1)
        ahead = math.sqrt(random.uniform(*START_M) ** 2 - aside @ aside)
        # x, y and z; then pitch, yaw and roll.
        self._pose = np.array([*aside, ahead, *random.normal(0, AIM_ERROR, 3)])
        self._velocity, self._wander = np.zeros(6), np.zeros(6)
        self._tremor_hz, self._phase = random.uniform(*TREMOR_HZ, 3), random.uniform(0, math.tau, 3)
        self._sweep_phase = random.uniform(0, math.tau)
        self._now, self._pace = 0.0, 1.0
        self._move, self._move_until, self._heard_at = _STILL, 0.0, -math.inf
        self._guided_at = SWEEP_AFTER_S - REMEMBER_S
        self._heading, self._closing = random.uniform(0, math.tau), True
        self._tried_from: BarcodeFraming | None = None
        self.reach_m = np.array([SWEEP_M, SWEEP_M])  # of the sweep: across, and up and down

    @property
    def placement(self) -> Placement:
        tremor = TREMOR * np.sin(math.tau * self._tremor_hz * self._now + self._phase)
        pose = self._pose + self._wander
        return Placement(pose[:3], _rotation(*(pose[3:] + tremor)))

    def act(self, impression: Impression, seconds: float) -> None:
        self._now += seconds
        wanted = self._decide(impression)
        self._velocity += (wanted - self._velocity) * min(seconds / INERTIA_S, 1)
        self._pose = self._pose + self._velocity * seconds
        self._pose[2] = max(self._pose[2], CLOSEST_M)
        jolt = self._random.standard_normal(6) * np.repeat([WANDER_M, WANDER], 3)
        self._wander += jolt * math.sqrt(2 * seconds / WANDER_S) - self._wander * seconds / WANDER_S

    def _decide(self, impression: Impression) -> Doubles:
        if impression.word in _MOVES:
            direction = Direction(impression.word)
            self._pace *= 0.6 if direction is Direction.SLOWER else 1
            self._begin(np.array(_MOVES[direction], float), STEP_S)
            self._heard_at, self._tried_from = self._now, None
        if impression.levels:
            self._guided_at = self._now
            # Someone who is being told where to go waits for the next word.
            if self._now >= self._move_until and self._now - self._heard_at > 2.0:
                self._follow(impression.levels)
        if self._now < self._move_until:
            shift = _rotation(*self._pose[3:]) @ self._move[:3] * SPEED
            return self._pace * np.concatenate([shift, self._move[3:]])
        return self._sweep() if self._now - self._guided_at > REMEMBER_S else _STILL

    def _follow(self, levels: BarcodeFraming) -> None:
        before, self._tried_from = self._tried_from, levels
        if levels.alignment < LEVELS:
            if before and levels.alignment <= before.alignment:
                self._heading += math.pi if levels.alignment < before.alignment else math.pi / 2
            move = 0.5 * np.array([math.cos(self._heading), math.sin(self._heading), 0, 0, 0, 0])
        elif levels.size < LEVELS:
            self._closing ^= before is not None and levels.size < before.size
            move = np.array(_MOVES[Direction.CLOSER if self._closing else Direction.FARTHER], float)
        else:  # Hold still; and if that brings no answer, fidget.
            move = self._random.normal(0, 0.25, 6) * (before == levels)
        self._begin(move, TRY_S)

    def _begin(self, move: Doubles, seconds: float) -> None:
        self._move, self._move_until = move, self._now + seconds

    def _sweep(self) -> Doubles:
        """Chase a point that spirals over the pack, in and out, while squaring up to it."""
        angle = self._sweep_phase + 0.9 * self._now
        way = np.array([math.cos(angle), math.sin(angle)])
        aside = self.reach_m * math.sin(0.23 * self._now) * way
        goal = [*(self._pack_felt_at + aside), 0.22 + 0.07 * math.cos(0.5 * self._now)]
        offset = goal - self._pose[:3]
        shift = offset * min(2.0, self._pace * SPEED / float(np.linalg.norm(offset)))
        return np.concatenate([shift, -0.15 * self._pose[3:]])


def _rotation(pitch: float, yaw: float, roll: float) -> Doubles:
    (cp, cy, cr), (sp, sy, sr) = np.cos([pitch, yaw, roll]), np.sin([pitch, yaw, roll])
    about_x = np.array([[1, 0, 0], [0, cp, -sp], [0, sp, cp]])
    about_y = np.array([[cy, 0, sy], [0, 1, 0], [-sy, 0, cy]])
    about_z = np.array([[cr, -sr, 0], [sr, cr, 0], [0, 0, 1]])
    return np.asarray(about_y @ about_x @ about_z, np.float64)
