"""What lies behind the pack: shelves of other packs, some of them turned."""

from collections.abc import Sequence

import cv2
import numpy as np
from numpy.random import Generator

from blade_core.image.arrays import Doubles, Gray
from device.simulator import meshes
from device.simulator.camera import BACKGROUND_LEVEL, FOCAL_PX, MODULE, SIZE, Placement
from device.simulator.meshes import Mesh, Pose

BEHIND_M = (0.25, 0.65)  # from the pack's near side
TURNED_SHARE = 0.25
DRAWN_FROM_M = 0.9
WALL_PX = (1536, 864)  # It is then mirrored to twice this size.
MAX_KINDS = 8


class Clutter:
    """Drawn flat, and at about the reduced stream's resolution: its barcodes cannot be read."""

    def __init__(self, others: Sequence[Mesh], random: Generator) -> None:
        self.behind_m = random.uniform(*BEHIND_M)
        self._wall = np.full(WALL_PX[::-1], BACKGROUND_LEVEL, np.uint8)
        half_width, half_height = np.multiply(SIZE, DRAWN_FROM_M / FOCAL_PX / 2)
        self._pixel_m = 2 * half_width / WALL_PX[0]
        floor = -half_height - random.uniform(0, 0.1)
        while others and floor < half_height:
            floor += self._fill_row(others, floor, half_width, random) + 0.03
        self._wall = np.pad(
            self._wall, [(side // 2, side // 2) for side in WALL_PX[::-1]], "reflect"
        )

    def seen_from(self, placement: Placement) -> Gray:
        """In focus, at the reduced stream's size."""
        middle = np.divide(self._wall.shape[::-1], 2)
        corners_px = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * 100.0
        on_wall = np.column_stack([corners_px * [1, -1] * self._pixel_m, [-self.behind_m] * 4])
        in_view = (on_wall - placement.position) @ placement.rotation
        seen: Doubles = meshes.pixels_of(in_view, MODULE.reduced[::-1])
        warp = cv2.getPerspectiveTransform((corners_px + middle).astype("f4"), seen.astype("f4"))
        view = cv2.warpPerspective(
            self._wall, warp, MODULE.reduced, borderValue=(BACKGROUND_LEVEL,)
        )
        return np.asarray(view, np.uint8)

    def _fill_row(
        self, others: Sequence[Mesh], floor: float, half_width: float, random: Generator
    ) -> float:
        """Returns the row's height."""
        edge, tallest = -half_width - random.uniform(0, 0.1), 0.0
        while edge < half_width:
            mesh = others[int(random.integers(len(others)))]
            is_turned = random.random() < TURNED_SHARE
            rotation = meshes.rotation_by([0, 90 * int(random.integers(1, 4)) * is_turned, 0])
            width, height, depth = np.abs(rotation @ mesh.size)
            centre = [edge + width / 2, floor + height / 2, -DRAWN_FROM_M - depth / 2]
            meshes.draw(mesh.coarser, Pose(rotation, np.array(centre)), self._wall)
            edge, tallest = edge + width + 0.01, max(tallest, height)
        return tallest
