"""Which turn most likely brings the barcode round, given the faces that have been seen.

The scanner knows neither how the pack is held nor whether an instruction was followed. So it
runs a Bayesian filter over histories: the pack's pose, and the face that each visit showed.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import NamedTuple

from device.data.turns import BOX_TURNS, CLOCKWISE, Turn

# Where barcodes are. Three boxes in four have theirs on the bottom, and bags and bottles often on
# the back. The front is not quite ruled out, because it can be taken for the back.
BARCODE_ON = {"bottom": 0.5, "back": 0.22, "left": 0.1, "right": 0.1, "top": 0.07, "front": 0.01}
# How often a face's print has its top towards each neighbour. The other neighbours share the rest.
PRINT_POINTS_TO = {
    "front": {"top": 0.92},
    "back": {"top": 0.78},
    "left": {"top": 0.62, "front": 0.16, "back": 0.16},
    "right": {"top": 0.62, "front": 0.16, "back": 0.16},
    "top": {"back": 0.62, "front": 0.18},
    "bottom": {"front": 0.33, "back": 0.27},
}
# The neighbours at the two ends of a face that is slim, and how often each kind of face looks so.
SLIM_TOWARDS = {
    "left": {"top": 0.45, "bottom": 0.45},
    "right": {"top": 0.45, "bottom": 0.45},
    "top": {"left": 0.4, "right": 0.4},
    "bottom": {"left": 0.4, "right": 0.4},
}
SLIM_OTHERWISE = 0.03
BROAD = {"front": 0.6, "back": 0.6, "left": 0.1, "right": 0.1, "top": 0.1, "bottom": 0.1}
TABLE_ON = {"back": 0.35, "left": 0.25, "right": 0.4, "top": 0.03, "bottom": 0.08, "front": 0.01}
ROLLED_PAST, ROLLED_END_OVER_END = ("front", "right", "back", "left"), 0.1
FOLLOWED = 0.85  # of the instructions
# What a visit does to the odds that the barcode is on its face, or on the one beside it.
NOT_SEEN, NOT_SEEN_WHOLE, GLIMPSED, BARS_AT_EDGE = 0.04, 0.18, 1.0, 12.0
TWO_FACES_ALIKE, ONE_FACE_UNLIKE = 0.1, 0.3  # the odds of either slip in telling faces apart
MAX_HISTORIES = 96


@dataclass(frozen=True)
class Visit:
    """A stay on one face. Directions are as the user sees them."""

    asked: Turn | None = None  # what led to it; None if that is not known
    number: int = 0  # the same for the same face; 0 if it could not be told
    is_whole: bool = False  # All of the face was in view.
    is_clear: bool = False  # The print that was read is surely the pack's.
    is_read: bool = False
    up: Turn | None = None
    slim_towards: Turn | None = None  # one end of a face that is long and narrow
    is_broad: bool = False
    is_round: bool = False
    is_a_disc: bool = False
    has_table: bool = False
    bars_at: Turn | None = None
    had_tone: bool = False
    ends_a_roll: bool = False


class PoseHypothesis(NamedTuple):
    """The face of the pack that is towards the camera, and the one that each turn would show."""

    facing: str = "front"
    top: str = "top"
    right: str = "right"
    bottom: str = "bottom"
    left: str = "left"
    back: str = "back"

    def beyond(self, turn: Turn) -> str:
        return str(getattr(self, turn.value))

    def after(self, turn: Turn) -> list["PoseHypothesis"]:
        """Returns the possible poses after a turn. A flip may be sideways or head over heels."""
        facing, top, right, bottom, left, back = self
        match turn:
            case Turn.LEFT:
                return [PoseHypothesis(left, top, facing, bottom, back, right)]
            case Turn.RIGHT:
                return [PoseHypothesis(right, top, back, bottom, facing, left)]
            case Turn.TOP:
                return [PoseHypothesis(top, back, right, facing, left, bottom)]
            case Turn.BOTTOM:
                return [PoseHypothesis(bottom, facing, right, back, left, top)]
        return [
            PoseHypothesis(back, top, left, bottom, right, facing),
            PoseHypothesis(back, bottom, right, top, left, facing),
        ]


class _History(NamedTuple):
    pose: PoseHypothesis
    shown: tuple[str, ...]  # the face of each visit
    odds: dict[str, float]  # unnormalised probability of this history, for each barcode face


def best_turn(visits: tuple[Visit, ...]) -> Turn:
    histories = _histories(visits)
    turns = CLOCKWISE if visits[-1].is_a_disc else BOX_TURNS  # Behind a can's end is its other.
    return max(turns, key=lambda turn: sum(s.odds[s.pose.beyond(turn)] for s in histories))


def chance_on_last_face(visits: tuple[Visit, ...]) -> float:
    """Returns the probability that the face in view has the barcode, as if not yet searched."""
    histories = _histories((*visits[:-1], replace(visits[-1], had_tone=True, bars_at=None)))
    here = sum(history.odds[history.pose.facing] for history in histories)
    return here / sum(sum(history.odds.values()) for history in histories)


@lru_cache(maxsize=16)  # Each new visit builds on the last answer.
def _histories(visits: tuple[Visit, ...]) -> list[_History]:
    *earlier, visit = visits
    histories = (
        _histories(tuple(earlier)) if earlier else [_History(PoseHypothesis(), (), BARCODE_ON)]
    )
    weighed = [
        (odds * _likelihood(visit, pose, history, earlier), pose, history)
        for history in histories[: MAX_HISTORIES if visit.asked else MAX_HISTORIES // 8]
        for pose, odds in _next_poses(history.pose, visit.asked).items()
    ]
    extended = [_extended(history, visit, pose, odds) for odds, pose, history in weighed]
    return sorted(extended, key=lambda history: -sum(history.odds.values()))[:MAX_HISTORIES]


@cache
def _next_poses(pose: PoseHypothesis, asked: Turn | None) -> dict[PoseHypothesis, float]:
    if asked is None:
        return dict.fromkeys(_every_pose(), 1.0)
    odds: dict[PoseHypothesis, float] = defaultdict(float)
    for turn in BOX_TURNS:
        for turned in (ways := pose.after(turn)):
            odds[turned] += (FOLLOWED if turn is asked else (1 - FOLLOWED) / 5) / len(ways)
    odds[pose] += (1 - FOLLOWED) / 5
    return odds


def _every_pose() -> list[PoseHypothesis]:
    found = [PoseHypothesis()]
    for pose in found:  # The list grows as it is walked.
        found += [new for turn in CLOCKWISE for new in pose.after(turn) if new not in found]
    return found


def _likelihood(
    visit: Visit, pose: PoseHypothesis, history: _History, earlier: list[Visit]
) -> float:
    """How likely it is that this face, held so, would look as the visit's did."""
    face, odds = pose.facing, 1.0
    if visit.up:
        share = _share_pointing(face, pose.beyond(visit.up))
        odds *= 4 * (share if visit.is_clear else (share + 2 * 0.25) / 3)
    if visit.slim_towards:
        odds *= SLIM_TOWARDS.get(face, {}).get(pose.beyond(visit.slim_towards), SLIM_OTHERWISE)
    elif visit.is_broad:
        odds *= BROAD[face]
    if visit.ends_a_roll and face not in ROLLED_PAST:
        odds *= ROLLED_END_OVER_END
    if visit.has_table:
        odds *= TABLE_ON[face]
    for before, its_face in zip(earlier, history.shown, strict=True):
        if visit.number and before.number == visit.number and its_face != face:
            odds *= TWO_FACES_ALIKE
        elif visit.number and before.number not in (0, visit.number) and its_face == face:
            odds *= ONE_FACE_UNLIKE
    return odds


def _share_pointing(face: str, neighbour: str) -> float:
    usual = PRINT_POINTS_TO[face]
    return usual.get(neighbour, (1 - sum(usual.values())) / (len(CLOCKWISE) - len(usual)))


def _extended(history: _History, visit: Visit, pose: PoseHypothesis, fit: float) -> _History:
    odds = {face: fit * each for face, each in history.odds.items()}
    if visit.had_tone and not visit.bars_at:
        odds[pose.facing] *= GLIMPSED
    else:
        odds[pose.facing] *= NOT_SEEN if visit.is_whole else NOT_SEEN_WHOLE
    for face in ROLLED_PAST if visit.ends_a_roll else ():
        odds[face] *= NOT_SEEN_WHOLE
    if visit.bars_at:
        odds[pose.beyond(visit.bars_at)] *= BARS_AT_EDGE
    return _History(pose, (*history.shown, pose.facing), odds)
