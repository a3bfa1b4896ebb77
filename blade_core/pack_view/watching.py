"""Track the pack from frame to frame: whether it has come to rest, and on which face."""

from collections import deque
from dataclasses import dataclass

from blade_core.image.arrays import Gray
from blade_core.pack_view.orb_matching import OrbFeatures, marks_of, squeeze_between
from blade_core.pack_view.outline import PackMask, find_outline

# A face that passes in the middle of a flip can look the same twice, but not three times.
LOOKS_AT_REST = 2
AT_REST_SQUEEZE, SAME_FACE_SQUEEZE = 0.04, 0.3
MAX_FACES = 12


@dataclass(frozen=True)
class FaceObservation:
    outline: PackMask | None = None
    number: int = 0  # of the face, counting from 1; 0 if it is none that has been at rest
    is_at_rest: bool = False


class FaceWatcher:
    """Numbers the faces of the pack during one scan, by ORB matching."""

    def __init__(self) -> None:
        self._recent: deque[OrbFeatures | None] = deque([None] * LOOKS_AT_REST, LOOKS_AT_REST)
        self._faces: dict[int, OrbFeatures] = {}  # The one last seen comes last.
        self._count = 0

    def look(self, gray: Gray) -> FaceObservation:
        outline = find_outline(gray)
        marks = marks_of(outline) if outline else None
        is_at_rest = all(_alike(before, marks, AT_REST_SQUEEZE) for before in self._recent)
        self._recent.append(marks)
        if marks is None:
            return FaceObservation(outline)
        if is_at_rest or not self._faces:
            return FaceObservation(outline, self._remember(marks), is_at_rest)
        latest = next(reversed(self._faces))
        is_latest = _alike(self._faces[latest], marks, SAME_FACE_SQUEEZE)
        return FaceObservation(outline, latest if is_latest else 0)

    def _remember(self, marks: OrbFeatures) -> int:
        for number in reversed(self._faces):
            if _alike(self._faces[number], marks, SAME_FACE_SQUEEZE):
                del self._faces[number]
                break
        else:
            number = self._count = self._count + 1
        self._faces[number] = marks
        if len(self._faces) > MAX_FACES:
            del self._faces[next(iter(self._faces))]
        return number


def _alike(before: OrbFeatures | None, after: OrbFeatures | None, most_squeeze: float) -> bool:
    squeeze = squeeze_between(before, after) if before and after else None
    return squeeze is not None and squeeze < most_squeeze
