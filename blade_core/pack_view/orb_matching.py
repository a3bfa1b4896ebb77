"""ORB feature matching: whether two views show the same face, and how far it has turned."""

from dataclasses import dataclass

import cv2
import numpy as np

from blade_core.image.arrays import Floats, Gray
from blade_core.pack_view.outline import PackMask

MAX_KEYPOINTS, MIN_KEYPOINTS = 200, 20
LEVELS, LEVEL_STEP = 3, 1.3  # of ORB's pyramid: the hand may have come half as near again
MARGIN_PX = 16  # ORB's border, in which it finds no keypoints
LOWE_RATIO = 0.8  # Lowe's ratio: a match must be this much better than the runner-up
TOLERANCE_PX = 3.0  # RANSAC's reprojection threshold
MIN_MATCHES = 12


@dataclass(frozen=True)
class OrbFeatures:
    """ORB features of the pack, in a picture of half the outline's size."""

    keypoints: Floats
    descriptors: Gray


def orb_features(outline: PackMask) -> OrbFeatures | None:
    """The pack's ORB keypoints and descriptors, or None if it has too few to be matched."""
    picture = cv2.pyrDown(outline.picture)
    mask = cv2.resize(outline.cells, picture.shape[::-1], interpolation=cv2.INTER_NEAREST)
    orb = cv2.ORB.create(MAX_KEYPOINTS, LEVEL_STEP, LEVELS, edgeThreshold=MARGIN_PX)
    points, descriptors = orb.detectAndCompute(picture, 255 * mask)
    if len(points) < MIN_KEYPOINTS:
        return None
    keypoints = np.array([point.pt for point in points], np.float32)
    return OrbFeatures(keypoints, np.asarray(descriptors, np.uint8))


def foreshortening(before: OrbFeatures, after: OrbFeatures) -> float | None:
    """How much the face is foreshortened between two views, as a share. None if it is another.

    RANSAC fits an affine map to the matches. Moving the camera only shifts, rotates and scales a
    face, but turning the pack makes the map's singular values differ.
    """
    pairs = cv2.BFMatcher(cv2.NORM_HAMMING).knnMatch(before.descriptors, after.descriptors, 2)
    matches = [best for best, second in pairs if best.distance < LOWE_RATIO * second.distance]
    if len(matches) < MIN_MATCHES:
        return None
    starts = before.keypoints[[match.queryIdx for match in matches]]
    ends = after.keypoints[[match.trainIdx for match in matches]]
    warp, inliers = cv2.estimateAffine2D(
        starts, ends, ransacReprojThreshold=TOLERANCE_PX, maxIters=200
    )
    if warp is None or np.count_nonzero(inliers) < MIN_MATCHES:
        return None
    longest, shortest = np.linalg.svd(np.asarray(warp, np.float64)[:, :2], compute_uv=False)
    return float(1 - shortest / max(longest, 1e-9))
