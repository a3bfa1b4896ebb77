"""Track the pack from frame to frame: whether it has come to rest, and on which face."""

from collections import deque
from dataclasses import dataclass

from blade_core.image.arrays import Gray
from blade_core.pack_view.orb_matching import OrbFeatures, foreshortening, orb_features
from blade_core.pack_view.outline import PackMask, find_outline

# A face that passes in the middle of a flip can look the same twice, but not three times.
FRAMES_AT_REST = 2
MAX_TILT_AT_REST, MAX_TILT_OF_SAME_FACE = 0.04, 0.3
MAX_FACES = 12


@dataclass(frozen=True)
class FaceObservation:
    outline: PackMask | None = None
    number: int = 0  # of the face, counting from 1; 0 if it is none that has been at rest
    is_at_rest: bool = False


class FaceWatcher:
    """Numbers the faces of the pack during one scan, by ORB matching."""

    def __init__(self) -> None:
        self._recent: deque[OrbFeatures | None] = deque([None] * FRAMES_AT_REST, FRAMES_AT_REST)
        self._faces: dict[int, OrbFeatures] = {}  # The one last seen comes last.
        self._count = 0

    def look(self, gray: Gray) -> FaceObservation:
        outline = find_outline(gray)
        features = orb_features(outline) if outline else None
        is_at_rest = all(_alike(before, features, MAX_TILT_AT_REST) for before in self._recent)
        self._recent.append(features)
        if features is None:
            return FaceObservation(outline)
        if is_at_rest or not self._faces:
            return FaceObservation(outline, self._remember(features), is_at_rest)
        latest = next(reversed(self._faces))
        is_latest = _alike(self._faces[latest], features, MAX_TILT_OF_SAME_FACE)
        return FaceObservation(outline, latest if is_latest else 0)

    def _remember(self, features: OrbFeatures) -> int:
        for number in reversed(self._faces):
            if _alike(self._faces[number], features, MAX_TILT_OF_SAME_FACE):
                del self._faces[number]
                break
        else:
            number = self._count = self._count + 1
        self._faces[number] = features
        if len(self._faces) > MAX_FACES:
            del self._faces[next(iter(self._faces))]
        return number


def _alike(before: OrbFeatures | None, after: OrbFeatures | None, max_tilt: float) -> bool:
    tilt = foreshortening(before, after) if before and after else None
    return tilt is not None and tilt < max_tilt
