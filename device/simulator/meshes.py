"""Whole packs as textured triangle meshes, seen through a Camera Module 3 from any pose.

The camera's axes are the device's: x right, y up, looking along -z. Lengths are in metres.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import cv2
import numpy as np
from numpy.random import Generator

from blade_core.image.arrays import Doubles, Floats, Gray
from blade_core.image.kernel import kernel
from device.errors import BladeError
from device.simulator.camera import APERTURE_M, BACKGROUND_LEVEL, FOCAL_PX, LENS_SOFTNESS_PX, SIZE
from hw.camera.stills import load_image

# The turn, as an axis times degrees, that brings each face round to the camera.
FACES = {
    "front": (0, 0, 0),
    "back": (0, 180, 0),
    "left": (0, 90, 0),
    "right": (0, -90, 0),
    "top": (90, 0, 0),
    "bottom": (-90, 0, 0),
}
NEAREST_M = 0.01  # A triangle that comes nearer the lens than this is left out.
AMBIENT_SHARE = 0.6  # of the light; the rest comes from behind the camera
SHELF_STEP = 3  # The shelf is out of focus, so it is drawn at a third of the size.


@dataclass(frozen=True)
class Mesh:
    """A pack, centred, with +y up and its front towards +z."""

    triangles: Doubles  # triangles by three corners by x, y, z
    texels: Doubles  # where each corner lies in `texture`: column, row
    texture: Gray

    @cached_property
    def size(self) -> Doubles:
        return np.asarray(np.ptp(self.triangles, axis=(0, 1)), np.float64)

    @cached_property
    def coarser(self) -> "Mesh":
        """With a texture of half the size, so that small print does not alias in a small frame."""
        return Mesh(self.triangles, self.texels / 2, np.asarray(cv2.pyrDown(self.texture), "u1"))


@dataclass(frozen=True)
class Pose:
    rotation: Doubles  # from the pack's axes to the camera's
    position: Doubles  # of the pack's centre


def load_mesh(path: Path) -> Mesh:
    """A Wavefront OBJ file of triangles, with its texture in the JPEG of the same name."""
    texture = load_image(path.with_suffix(".jpg"))
    try:
        rows = [line.split() for line in path.read_text().splitlines() if line.strip()]
        points = np.array([row[1:4] for row in rows if row[0] == "v"], float)
        places = np.array([row[1:3] for row in rows if row[0] == "vt"], float)
        faces = [[corner.split("/")[:2] for corner in row[1:]] for row in rows if row[0] == "f"]
        numbers = np.array(faces, int).reshape(len(faces), 3, 2) - 1
        triangles, shares = points[numbers[..., 0]], places[numbers[..., 1]]
        texels = (shares * [1, -1] + [0, 1]) * texture.shape[::-1] - 0.5
    except (OSError, ValueError, IndexError) as error:
        raise BladeError(f"{path} is not a mesh of textured triangles: {error}") from error
    return Mesh(triangles, texels, texture)


def rotation_by(degrees: Sequence[float]) -> Doubles:
    """About the axis that `degrees` points along, by its length."""
    return np.asarray(cv2.Rodrigues(np.radians(np.array(degrees, float)))[0], np.float64)


def showing(mesh: Mesh, face: str, distance_m: float, turn: Doubles) -> Pose:
    """The pose with the middle of `face` straight ahead, and then turned about that point."""
    square_on = rotation_by(FACES[face])
    half_depth = abs(square_on @ mesh.size)[2] / 2
    return Pose(turn @ square_on, np.array([0, 0, -distance_m]) - half_depth * turn[:, 2])


def corners_of(mesh: Mesh, pose: Pose) -> Doubles:
    """The triangles, in the camera's axes."""
    points = mesh.triangles.reshape(-1, 3) @ pose.rotation.T + pose.position
    return np.asarray(points.reshape(-1, 3, 3), np.float64)


def pixels_of(points: Doubles, shape: tuple[int, ...]) -> Doubles:
    """The column and row of each point, in a whole frame of this shape."""
    rows, columns = shape
    focal_px = FOCAL_PX * columns / SIZE[0]
    depths = np.maximum(-points[..., 2:], NEAREST_M)
    middle = np.subtract((columns, rows), 1) / 2
    return np.asarray(points[..., :2] / depths * [focal_px, -focal_px] + middle, np.float64)


def draw(mesh: Mesh, pose: Pose, canvas: Gray) -> None:
    """Paint the pack, in focus, over `canvas`. That is the whole frame, at any size."""
    corners = corners_of(mesh, pose)
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    seen = ((normals * corners[:, 0]).sum(axis=1) < 0) & (corners[..., 2].max(axis=1) < -NEAREST_M)
    if not seen.any():
        return
    corners, normals = corners[seen], normals[seen]
    pixels = pixels_of(corners, canvas.shape)
    left, top = np.clip(pixels.min(axis=(0, 1)), 0, canvas.shape[::-1]).astype(int)
    right, bottom = np.clip(pixels.max(axis=(0, 1)) + 1, 0, canvas.shape[::-1]).astype(int)
    facing = np.abs(normals[:, 2]) / np.linalg.norm(normals, axis=1)
    light = AMBIENT_SHARE + (1 - AMBIENT_SHARE) * facing
    nearness = -1 / corners[..., 2:]
    values = np.concatenate([mesh.texels[seen] * nearness, nearness], axis=-1)
    nearest = np.zeros((bottom - top, right - left), np.float32)
    part = canvas[top:bottom, left:right].copy()
    _rasterise(pixels - (left, top), values, light, mesh.texture, nearest, part)
    canvas[top:bottom, left:right] = part


def shelf_of(meshes: Sequence[Mesh], distance_m: float, focus_m: float, random: Generator) -> Gray:
    """A frame of rows of packs, level with the camera, as blurred as its focus leaves them."""
    # Drawn at twice the size that is kept, or small print would alias.
    canvas = np.full((SIZE[1] * 2 // SHELF_STEP, SIZE[0] * 2 // SHELF_STEP), BACKGROUND_LEVEL, "u1")
    half_width, half_height = np.multiply(SIZE, distance_m / FOCAL_PX / 2)
    floor = -half_height - random.uniform(0, 0.1)
    while floor < half_height:
        edge, tallest = -half_width - random.uniform(0, 0.1), 0.0
        while edge < half_width:
            mesh = meshes[int(random.integers(len(meshes)))]
            width, height, depth = mesh.size
            centre = [edge + width / 2, floor + height / 2, -distance_m - depth / 2]
            draw(mesh, Pose(np.eye(3), np.array(centre)), canvas)
            edge, tallest = edge + width + 0.01, max(tallest, height)
        floor += tallest + 0.03
    small = cv2.resize(canvas, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    radius_px = FOCAL_PX * APERTURE_M * abs(1 / focus_m - 1 / distance_m) / 2
    blurred = cv2.GaussianBlur(small, (0, 0), max(radius_px / 2 / SHELF_STEP, 0.1))
    return np.asarray(cv2.resize(blurred, SIZE), np.uint8)


def photograph(mesh: Mesh, pose: Pose, behind: Gray, random: Generator, noise: float = 3) -> Gray:
    """The pack in focus before the frame `behind`. `noise` is the sensor's, in grey levels."""
    canvas = behind.copy()
    draw(mesh, pose, canvas)
    soft = cv2.GaussianBlur(canvas, (0, 0), LENS_SOFTNESS_PX)
    grain = random.integers(-127, 128, canvas.shape, np.int8)
    gain = noise * math.sqrt(3) / 127
    return np.asarray(cv2.addWeighted(soft, 1, grain, gain, 0, dtype=cv2.CV_8U), np.uint8)


@kernel
def _rasterise(
    pixels: Doubles, values: Doubles, light: Doubles, texture: Gray, nearest: Floats, canvas: Gray
) -> None:
    """Paint each triangle wherever it is nearer than `nearest`, which is kept up to date.

    Nearness is 1 / depth. `values` holds each corner's texel column and row times its nearness,
    and the nearness itself, because those vary linearly across the image.
    """
    for triangle in range(len(pixels)):
        xs, ys, corner = pixels[triangle, :, 0], pixels[triangle, :, 1], values[triangle]
        x1, y1, x2, y2 = xs[1] - xs[0], ys[1] - ys[0], xs[2] - xs[0], ys[2] - ys[0]
        area = x1 * y2 - x2 * y1
        if abs(area) < 1e-9:
            continue
        across = ((corner[1] - corner[0]) * y2 - (corner[2] - corner[0]) * y1) / area
        down = ((corner[2] - corner[0]) * x1 - (corner[1] - corner[0]) * x2) / area
        origin = corner[0] - xs[0] * across - ys[0] * down
        for row in range(max(math.ceil(ys.min()), 0), min(math.ceil(ys.max()), len(canvas))):
            first, last = _span(xs, ys, row)
            u, v = origin[0] + row * down[0], origin[1] + row * down[1]
            nearness_at_left = origin[2] + row * down[2]
            for column in range(max(first, 0), min(last, canvas.shape[1])):
                nearness = nearness_at_left + column * across[2]
                if nearness > nearest[row, column]:
                    nearest[row, column] = nearness
                    x, y = (u + column * across[0]) / nearness, (v + column * across[1]) / nearness
                    canvas[row, column] = light[triangle] * _texel(texture, x, y) + 0.5


@kernel
def _span(xs: Doubles, ys: Doubles, row: int) -> tuple[int, int]:
    """The first column of a triangle in `row`, and the one after its last."""
    left, right = 1e9, -1e9
    for start in range(3):
        end = (start + 1) % 3
        if (ys[start] <= row) != (ys[end] <= row):
            x = xs[start] + (row - ys[start]) * (xs[end] - xs[start]) / (ys[end] - ys[start])
            left, right = min(left, x), max(right, x)
    # A little over, so that rounding leaves no gap between two triangles.
    return math.ceil(left - 1e-6), math.ceil(right + 1e-6)


@kernel
def _texel(texture: Gray, x: float, y: float) -> float:
    """Bilinear. Unsigned indices spare numba its check for negative ones."""
    x, y = min(max(x, 0.0), texture.shape[1] - 1.001), min(max(y, 0.0), texture.shape[0] - 1.001)
    left, top = np.uint32(x), np.uint32(y)
    right, bottom = np.uint32(left + 1), np.uint32(top + 1)
    along, down = x - left, y - top
    above = texture[top, left] * (1 - along) + texture[top, right] * along
    below = texture[bottom, left] * (1 - along) + texture[bottom, right] * along
    return float(above * (1 - down) + below * down)
