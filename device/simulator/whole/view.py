"""The camera of `simulator.camera`, with its focus, blur, noise and torch, seeing a held pack."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

import cv2
import numpy as np
from numpy.random import Generator

from blade_core.image.arrays import Doubles, Gray
from device.simulator import camera, meshes
from device.simulator.camera import FOCAL_PX, MIDDLE, MODULE, REDUCTION, SIZE, Placement
from device.simulator.meshes import Mesh, Pose
from device.simulator.whole.clutter import Clutter
from device.simulator.whole.holding import Finger, Holding
from hw.camera import Frame, Window
from hw.camera.pi import HELD_EXPOSURE_US

ILLEGIBLE_PX = 9  # With a wider blur than this, the reduced stream holds all that there is to see.
FARTHEST_IN_HAND_M = 1 / 3  # the end of the macro range
SKIN_LEVELS = (70, 200)
OUTLINE_STEP = 24  # The autofocus sees the pack in a picture this much smaller than the frame.
GRAIN_ROWS = 64  # Each frame takes its noise from another place in one sheet.


class HeldPackCamera:
    """Renders frames of a held pack. It is also the torch, whose light it sees."""

    def __init__(self, mesh: Mesh, holding: Holding, clutter: Clutter, random: Generator) -> None:
        self._mesh, self._holding, self._clutter, self._random = mesh, holding, clutter, random
        self._lux, self._skin = camera.random_lux(random), random.uniform(*SKIN_LEVELS)
        self._grain = random.integers(0, 256, (SIZE[1] + GRAIN_ROWS, SIZE[0]), np.uint8)
        self._placement = Placement(np.array([0, 0, 0.3]), np.eye(3))
        self._pose, self._now, self._smear_px = self._pack_pose(), 0.0, np.zeros(2)
        self._dioptres, self._window, self._torch = 1.0, MIDDLE, False

    def move(self, placement: Placement, now: float) -> None:
        """Move the camera. The motion blur is that of the pack's point nearest the scanner."""
        before, elapsed = self._pose, now - self._now
        self._placement, self._now = placement, now
        self._pose = self._pack_pose()
        spot = -self._holding.pose.position @ self._holding.rotation
        places = [pose.rotation @ spot + pose.position for pose in (before, self._pose)]
        was, now_is = meshes.pixels_of(np.array(places), SIZE[::-1])
        self._smear_px = ((now_is - was) / elapsed * HELD_EXPOSURE_US / 1e6).clip(-40, 40)

    def refocus(self, elapsed: float) -> None:
        sees_pack = self._share_of(self._window) >= camera.MIN_TO_FOCUS_ON
        subject_m = self._pack_m if sees_pack else self._clutter_m
        if self._window.in_hand:
            subject_m = self._window.guess_m or min(subject_m, FARTHEST_IN_HAND_M)
        self._dioptres = camera.refocused(self._dioptres, subject_m, elapsed)

    @contextmanager
    def frame(self) -> Iterator[Frame]:
        behind_px = camera.blur_radius_px(self._clutter_m, self._dioptres)
        pack_px = camera.blur_radius_px(self._pack_m, self._dioptres)
        behind = _blurred(self._clutter.seen_from(self._placement), behind_px / REDUCTION)
        if pack_px > ILLEGIBLE_PX:
            self._paint(self._mesh.coarser, behind, pack_px)
        picture = np.asarray(cv2.resize(behind, SIZE), np.uint8)
        if pack_px <= ILLEGIBLE_PX:
            self._paint(self._mesh, picture, pack_px)
        lux = self._lux + self._torch * camera.TORCH_LUX_AT_1_M / self._pack_m**2
        full = self._exposed(picture, lux)
        reduced = cv2.resize(full, MODULE.reduced, interpolation=cv2.INTER_AREA)
        yield Frame(full, self._now, np.asarray(reduced, np.uint8), MODULE.lens, lux)

    def focus_on(self, window: Window | None) -> None:
        self._window = window or MIDDLE
        if self._window.in_hand:  # libcamera takes the lens into its range within two frames.
            self._dioptres = max(self._dioptres, 1 / FARTHEST_IN_HAND_M)

    def shine(self, on: bool) -> None:
        self._torch = on

    def rest(self) -> None:
        pass

    def close(self) -> None:
        pass

    @property
    def _pack_m(self) -> float:
        return max(float(-self._seen(np.zeros(3))[2]), 0.02)

    @property
    def _clutter_m(self) -> float:
        return self._pack_m + self._clutter.behind_m

    def _seen(self, point: Doubles) -> Doubles:
        """From the world's axes to the camera's."""
        return np.asarray((point - self._placement.position) @ self._placement.rotation, np.float64)

    def _pack_pose(self) -> Pose:
        held = self._holding.pose
        return Pose(self._placement.rotation.T @ held.rotation, self._seen(held.position))

    def _share_of(self, window: Window) -> float:
        """How much of the window the pack and the hand fill."""
        outline = np.zeros((SIZE[1] // OUTLINE_STEP, SIZE[0] // OUTLINE_STEP), np.uint8)
        self._cover(outline)
        size = np.array(outline.shape[::-1])
        centre, half = np.array([window.x, window.y]), np.array([window.width, window.height]) / 2
        left, top = np.clip((centre - half) * size, 0, size - 1).astype(int)
        right, bottom = np.clip((centre + half) * size + 1, 1, size).astype(int)
        return float((outline[top:bottom, left:right] > 0).mean())

    def _cover(self, outline: Gray) -> None:
        """Mark where the pack and the hand are."""
        corners = meshes.corners_of(self._mesh, self._pose).reshape(-1, 3)
        hull = cv2.convexHull(meshes.pixels_of(corners, outline.shape).astype(np.float32))
        cv2.fillConvexPoly(outline, hull.round().astype(np.int32), (255,))
        for finger in self._holding.fingers:
            self._draw_finger(finger, outline, 1.0, 255)

    def _paint(self, mesh: Mesh, canvas: Gray, blur_px: float) -> None:
        """The pack and the hand, blurred in front of a `canvas` that has its own blur."""
        scale = canvas.shape[1] / SIZE[0]
        meshes.draw(mesh, self._pose, canvas)
        for finger in self._holding.fingers:
            self._draw_finger(finger, canvas, 1.0, 0.8 * self._skin)
            self._draw_finger(finger, canvas, 0.7, self._skin)
        outline = np.zeros((SIZE[1] // OUTLINE_STEP, SIZE[0] // OUTLINE_STEP), np.uint8)
        self._cover(outline)
        near = cv2.dilate(outline, np.ones((3, 3), np.uint8))
        step = round(OUTLINE_STEP * scale)
        left, top, width, height = cv2.boundingRect(near)
        if width and height:
            part = canvas[top * step : (top + height) * step, left * step : (left + width) * step]
            mask = near[top : top + height, left : left + width].repeat(step, 1).repeat(step, 0)
            soft = _smeared(_blurred(part, blur_px * scale), self._smear_px * scale)
            cv2.copyTo(soft, mask, part)

    def _draw_finger(self, finger: Finger, canvas: Gray, share: float, level: float) -> None:
        ends = np.array([self._seen(finger.start), self._seen(finger.end)])
        start, end = meshes.pixels_of(ends, canvas.shape).clip(-9999, 9999).round().astype(int)
        width = share * finger.width_m * FOCAL_PX / self._pack_m * canvas.shape[1] / SIZE[0]
        cv2.line(canvas, start.tolist(), end.tolist(), (level,), max(round(width), 1))

    def _exposed(self, picture: Gray, lux: float) -> Gray:
        grain = self._grain[self._random.integers(GRAIN_ROWS) :][: SIZE[1]]
        weight = camera.noise_at(lux) * math.sqrt(12) / 256  # The grain is uniform.
        exposed = cv2.addWeighted(picture, camera.brightness_at(lux), grain, weight, -127 * weight)
        return np.asarray(exposed, np.uint8)


def _blurred(picture: Gray, radius_px: float) -> Gray:
    """A Gaussian with the same spread as the defocus disc."""
    return np.asarray(cv2.GaussianBlur(picture, (0, 0), radius_px / 2), np.uint8)


def _smeared(picture: Gray, smear_px: Doubles) -> Gray:
    if np.abs(smear_px).max() < 1:
        return picture
    reach = math.ceil(np.abs(smear_px).max() / 2)
    spread = np.zeros((2 * reach + 1, 2 * reach + 1), np.float32)
    for x, y in np.linspace(-0.5, 0.5, 2 * reach + 1)[:, None] * smear_px:
        spread[reach + round(y), reach + round(x)] += 1
    return np.asarray(cv2.filter2D(picture, -1, spread / spread.sum()), np.uint8)
