"""Carries news upstream, such as that the followed code is only a coupon."""

from collections.abc import Sequence

from device.pipeline.stage import Stage


class UpstreamFeedback:
    """A note is handed over only after its stage has next answered.

    A busy stage would otherwise get it one frame later than an idle one. This way the order of
    the answers alone settles it, so a recording replays as it ran.
    """

    def __init__(self, stages: Sequence[Stage]) -> None:
        self._stages = stages
        self._held: dict[str, list[object]] = {stage.name: [] for stage in stages}
        self._due: dict[str, list[object]] = {stage.name: [] for stage in stages}

    def hear(self, name: str, answer: object) -> None:
        """The stage called `name` has answered."""
        self._due[name] += self._held[name]
        self._held[name] = []
        for stage in self._stages:
            if (note := stage.note(answer)) is not None:
                self._held[stage.name].append(note)

    def take(self, name: str) -> tuple[object, ...]:
        """The notes that go with this stage's next job."""
        due, self._due[name] = self._due[name], []
        return tuple(due)
