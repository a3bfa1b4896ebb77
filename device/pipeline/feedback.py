"""Carries notes to earlier stages, such as decode telling localize that a code is a coupon."""

from collections.abc import Sequence

from device.pipeline.stage import Stage


class UpstreamFeedback:
    """Holds each note until the stage that it is for has given its next answer.

    A busy stage would otherwise get it one frame later than an idle one. This way the order of the
    answers alone decides, so a recording replays as it ran.
    """

    def __init__(self, stages: Sequence[Stage]) -> None:
        self._stages = stages
        self._held: dict[str, list[object]] = {stage.name: [] for stage in stages}
        self._due: dict[str, list[object]] = {stage.name: [] for stage in stages}

    def hear(self, name: str, answer: object) -> None:
        """Release the notes held for stage `name`, and hold those that its answer gives rise to."""
        self._due[name] += self._held[name]
        self._held[name] = []
        for stage in self._stages:
            if (note := stage.note(answer)) is not None:
                self._held[stage.name].append(note)

    def take(self, name: str) -> tuple[object, ...]:
        """The notes that go with this stage's next job."""
        due, self._due[name] = self._due[name], []
        return tuple(due)
