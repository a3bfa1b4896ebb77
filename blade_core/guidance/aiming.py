"""Target selection: the code to steer the user to, and those that may be read in its place."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from blade_core.guidance.tracking import Track
from blade_core.placement import (
    CLEARLY_NEARER,
    Shape,
    are_one,
    distance_from_centre,
    is_aimed_at,
    overlap,
)
from blade_core.results import Region

BACKGROUND = 1 / 3  # A code this much smaller than another is far behind it.
PATIENCE_S = 0.4  # A code may go unseen this long before another may take its place,
NEIGHBOUR_PATIENCE_S = 1.5  # and this long if the other is known not to be the same code again.
MIN_AIMED_FRAMES = 3  # in the middle of the view; fewer is a hand sweeping past
CHECKS_TO_JOIN = 2  # comparisons in a row that must show two codes on one label
# Frames between comparisons of two codes that seemed to be on different labels.
RECHECK_EVERY = 8


@dataclass(frozen=True)
class Target:
    """A track's ROI, as it is sent to the decoder."""

    track: int
    region: Region
    square: bool = False
    # It must not be read: it may be on another pack than the one aimed at.
    barred: bool = False


@dataclass(frozen=True)
class AimChoice:
    followed: Track | None = None  # to steer to
    aim: Track | None = None  # to read. If it is not `followed`, that must be centred first.
    beside: Sequence[Track] = ()  # on the same label as `aim`


class Aimer:
    """Chooses the target during one scan.

    A code's rivals are those that have been nearer than it to the view's centre. It may be read
    only if they are all on its label, or once the user has centred it.

    It may be read only if they are all on its label, or once the hand has come to aim at it.
    """

    def __init__(self) -> None:
        self.followed: Track | None = None
        self._shape, self._now = (1, 1), 0.0
        self._frames = 0
        self._rivals: dict[Track, set[Track]] = defaultdict(set)
        self._frames_aimed_at: Counter[Track] = Counter()
        self._joined: Counter[frozenset[Track]] = Counter()

    def choose(
        self,
        seen: Sequence[Track],
        known: Sequence[Track],
        shape: Shape,
        share_paper: Callable[[Track, Track], bool],
        now: float,
    ) -> AimChoice:
        """Chooses for one frame. `known` has the tracks that are `seen`, and those remembered.

        `share_paper` tells whether two tracks are on one label.
        """
        self._shape, self._now = shape, now
        self._frames += 1
        codes = [track for track in seen if track.may_be_a_code]
        self._note_rivals(seen, [track for track in known if track.may_be_a_code])
        self._compare_labels(codes, share_paper)
        wanted = [track for track in seen if not track.dismissed]
        best = self._best(_without_duplicates([track for track in wanted if track.trusted]))
        if self._is_waiting(best, seen, now):
            return AimChoice()
        self.followed = best
        if best is None:
            return AimChoice(aim=self._guess([track for track in wanted if self._may_read(track)]))
        if not self._may_read(best):
            return AimChoice(best)
        others = (track for track in codes if track is not best and not track.dismissed)
        return AimChoice(best, best, [track for track in others if self._are_joined(best, track)])

    def target(self, track: Track) -> Target:
        return Target(track.number, track.region, track.candidate.square, not self._may_read(track))

    def _note_rivals(self, seen: Sequence[Track], codes: Sequence[Track]) -> None:
        away = {track: distance_from_centre(track.region, self._shape) for track in {*seen, *codes}}
        for track in seen:
            nearer = {
                other
                for other in codes
                if away[other] < away[track] - CLEARLY_NEARER and self._is_rival(other, track)
            }
            if is_aimed_at(track.region, self._shape):
                self._frames_aimed_at[track] += 1
                self._rivals[track] = nearer
            else:
                self._rivals[track] |= nearer

    def _is_rival(self, other: Track, track: Track) -> bool:
        if are_one(other.region, track.region) or _size(other) < BACKGROUND * _size(track):
            return False
        # One that was lost before `track` appeared may be the same code, after a jerk of the hand.
        seen_together = other.seen_at >= track.born_at
        return seen_together or (other.trusted and self._frames_aimed_at[other] >= MIN_AIMED_FRAMES)

    def _compare_labels(
        self, codes: Sequence[Track], share_paper: Callable[[Track, Track], bool]
    ) -> None:
        if len(codes) < 2:
            return
        central = min(codes, key=lambda track: distance_from_centre(track.region, self._shape))
        for track in codes:
            pair = frozenset((central, track))
            if track is central or self._joined[pair] >= CHECKS_TO_JOIN:
                continue
            if self._joined[pair] or min(central.frames, track.frames) % RECHECK_EVERY == 1:
                joined = are_one(central.region, track.region) or share_paper(central, track)
                self._joined[pair] = self._joined[pair] + 1 if joined else 0

    def _are_joined(self, first: Track, second: Track) -> bool:
        return self._joined[frozenset((first, second))] >= CHECKS_TO_JOIN

    def _may_read(self, track: Track) -> bool:
        rivals = (rival for rival in self._rivals[track] if self._still_counts(rival))
        return all(self._are_joined(track, rival) for rival in rivals)

    def _still_counts(self, rival: Track) -> bool:
        """Whether a rival still blocks a read.

        One that was never trusted lapses when unseen: at once, if it lasted only a frame or two.
        """
        patience = NEIGHBOUR_PATIENCE_S if rival.frames >= MIN_AIMED_FRAMES else 0.0
        return rival.ever_trusted or (rival.may_be_a_code and self._now - rival.seen_at <= patience)

    def _best(self, codes: Sequence[Track]) -> Track | None:
        """The nearest to the view's centre, with hysteresis. Background codes are left out."""

        def distance(track: Track) -> float:
            hysteresis = CLEARLY_NEARER if track is self.followed else 0.0
            return distance_from_centre(track.region, self._shape) - hysteresis

        largest = max(map(_size, codes), default=0.0)
        near = sorted((each for each in codes if _size(each) >= BACKGROUND * largest), key=distance)
        if not near:
            return None
        # A linear code is the product's; a 2D one may be an advert.
        if near[0].candidate.square:
            for track in near:
                if not track.candidate.square and self._are_joined(near[0], track):
                    return track
        return near[0]

    def _is_waiting(self, best: Track | None, seen: Sequence[Track], now: float) -> bool:
        """Whether the followed code was lost so recently that no other may replace it yet."""
        lost = self.followed
        if lost is None or lost in seen or lost.dismissed:
            return False
        if best and overlap(lost.region, best.region) and lost not in self._rivals[best]:
            return False
        is_neighbour = (
            best is not None and lost in self._rivals[best] and best.born_at <= lost.seen_at
        )
        return 0 <= now - lost.seen_at < (NEIGHBOUR_PATIENCE_S if is_neighbour else PATIENCE_S)

    def _guess(self, tracks: Sequence[Track]) -> Track | None:
        """An untrusted track to try decoding. The likeliest gets every second frame."""
        ranked = sorted(
            (each for each in tracks if not each.is_hopeless), key=lambda each: -each.belief
        )
        if len(ranked) > 1 and self._frames % 2 == 0:
            return ranked[1 + self._frames // 2 % (len(ranked) - 1)]
        return ranked[0] if ranked else None


def _without_duplicates(tracks: Sequence[Track]) -> list[Track]:
    """The tracks, keeping only the oldest of any that lie on the same bars."""
    kept: list[Track] = []
    for track in sorted(tracks, key=lambda each: -each.frames):
        if not any(are_one(track.region, other.region) for other in kept):
            kept.append(track)
    return kept


def _size(track: Track) -> float:
    """Apparent size in pixels. A 2D code is a third as long as a barcode at the same distance."""
    return 3 * track.length if track.candidate.square else max(track.length, track.region.height)
