"""A multi-object tracker for candidate codes, with greedy nearest-neighbour association."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from blade_core.locate.candidates import Candidate, Verdict
from blade_core.results import Point, Region

MAX_TRACKS = 8  # in one frame
MEMORY_S = 3.0  # how long an unseen code is remembered
BRIEF_MEMORY_S = 0.5  # the same, for what was never taken for a code
SMOOTHING_S = 0.12  # the time constant of a track's length and velocity

# Belief is a leaky sum of each frame's evidence, which runs from -1 to 1.
# Older frames count for less, so a code that was blurred gets its chance when sharp.
DECAY = 0.8
HOPELESS = -0.95  # mean evidence: not even worth a try at reading
TRUST_FROM, TRUST_UNTIL = 1.0, -2.0  # belief, with hysteresis
RULED_OUT = -0.4  # mean evidence. A smeared or torn code seldom falls so low.


@dataclass(eq=False)
class Track:
    """One thing in view that may be a code."""

    number: int
    candidate: Candidate  # as last seen, and moved with the view since
    born_at: float
    seen_at: float
    length: float  # smoothed, like the velocity
    velocity: Point = (0.0, 0.0)  # pixels a second
    frames: int = 1
    belief: float = 0.0
    weight: float = 0.0  # the count of frames that the belief rests on, decayed like it
    trusted: bool = False  # sure enough to steer a hand to
    ever_trusted: bool = False
    has_read: bool = False
    dismissed: bool = False  # It has been read, and is not the product's own code.

    @classmethod
    def start(cls, candidate: Candidate, number: int = 0, now: float = 0.0) -> "Track":
        return cls(number, candidate, now, now, candidate.region.length)

    @property
    def region(self) -> Region:
        return self.candidate.region

    @property
    def speed(self) -> float:
        """In its own lengths a second."""
        return math.hypot(*self.velocity) / self.length

    @property
    def may_be_a_code(self) -> bool:
        return self.ever_trusted or self.belief >= RULED_OUT * self.weight

    @property
    def is_hopeless(self) -> bool:
        return not self.trusted and self.belief < HOPELESS * self.weight

    def weigh(self, evidence: float) -> None:
        """Adds one frame's evidence, from -1 to 1, to the belief."""
        self.belief, self.weight = DECAY * self.belief + evidence, DECAY * self.weight + 1
        self.trusted = self.has_read or self.belief >= (TRUST_UNTIL if self.trusted else TRUST_FROM)
        self.ever_trusted |= self.trusted

    def note_read(self) -> None:
        self.has_read = self.trusted = self.ever_trusted = True

    def move_to(self, candidate: Candidate, now: float) -> None:
        elapsed = max(now - self.seen_at, 1e-3)
        share = 1 - math.exp(-elapsed / SMOOTHING_S)

        def blend(old: float, new: float) -> float:
            return old + share * (new - old)

        (x0, y0), (x1, y1) = self.region.centre, candidate.region.centre
        self.velocity = (
            blend(self.velocity[0], (x1 - x0) / elapsed),
            blend(self.velocity[1], (y1 - y0) / elapsed),
        )
        self.length = blend(self.length, candidate.region.length)
        self.candidate, self.seen_at, self.frames = candidate, now, self.frames + 1

    def drift(self, shift: Point) -> None:
        self.candidate = replace(self.candidate, region=moved(self.region, shift))


class Tracker:
    def __init__(self) -> None:
        self.tracks: list[Track] = []  # seen or remembered
        self._count = 0

    def update(self, candidates: Sequence[Candidate], now: float) -> list[Track]:
        """The tracks that are in this frame, in the order of `candidates`."""
        self.tracks = [track for track in self.tracks if _is_remembered(track, now)]
        likely = [each for each in candidates if each.verdict >= Verdict.DOUBTFUL][:MAX_TRACKS]
        matches = self._match(likely)
        self._move_unseen({track: likely[place] for place, track in matches.items()})
        for place, candidate in enumerate(likely):
            if place in matches:
                matches[place].move_to(candidate, now)
            else:
                self._count += 1
                matches[place] = Track.start(candidate, self._count, now)
                self.tracks.append(matches[place])
        return [matches[place] for place in range(len(likely))]

    def _match(self, candidates: Sequence[Candidate]) -> dict[int, Track]:
        """Tracks by candidate. Closest pairs go first, so a lost code takes no neighbour."""
        pairs = [
            (_association_cost(track, candidate.region), place, track)
            for place, candidate in enumerate(candidates)
            for track in self.tracks
            if track.candidate.square == candidate.square
            and track.region.resembles(candidate.region)
        ]
        matches: dict[int, Track] = {}
        for _, place, track in sorted(pairs, key=lambda pair: pair[0]):
            if place not in matches and track not in matches.values():
                matches[place] = track
        return matches

    def _move_unseen(self, seen: dict[Track, Candidate]) -> None:
        """Shifts the unseen tracks by the camera's motion, taken from the surest track in view."""
        latest = max((track.seen_at for track in self.tracks), default=0.0)
        guides = [track for track in seen if track.trusted and track.seen_at == latest]
        if not guides:
            return
        guide = max(guides, key=lambda track: track.belief)
        (x0, y0), (x1, y1) = guide.region.centre, seen[guide].region.centre
        for track in self.tracks:
            if track not in seen:
                track.drift((x1 - x0, y1 - y0))


def moved(region: Region, shift: Point) -> Region:
    (x0, y0), (x1, y1), (x, y) = region.start, region.end, shift
    return replace(region, start=(x0 + x, y0 + y), end=(x1 + x, y1 + y))


def _is_remembered(track: Track, now: float) -> bool:
    return 0 <= now - track.seen_at < (MEMORY_S if track.ever_trusted else BRIEF_MEMORY_S)


def _association_cost(track: Track, after: Region) -> float:
    """The association cost, in pixels."""
    before = track.region
    change = math.dist(before.centre, after.centre) + abs(before.length - after.length)
    # Otherwise a stray patch of one frame, on the same bars, could take a code from its track.
    return change if track.ever_trusted else change + 0.2 * after.length
