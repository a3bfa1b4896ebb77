"""The stages in this process, one frame at a time: for the simulator and for tests."""

from collections.abc import Iterator, Sequence

from blade_core.decode.caution import Caution
from device.controller.events import Event, Faulted
from device.errors import BladeError
from device.pipeline.dispatcher import Dispatcher
from device.pipeline.messages import StageRequest
from device.pipeline.stage import Setup, Stage
from device.pipeline.stages.registry import STAGES, slots_for
from hw.camera import Camera


class InlinePipeline(Dispatcher):
    """An optional stage is made when it gets its first job."""

    def __init__(
        self,
        camera: Camera,
        caution: Caution,
        locator: str = "default",
        stages: Sequence[Stage] = STAGES,
    ) -> None:
        super().__init__(stages)
        self._setup = Setup(slots_for(stages), lambda: camera, caution, locator)
        self._made = {each.name: each.maker(self._setup)() for each in stages if not each.optional}

    def process_one_frame(self) -> Iterator[Event]:
        jobs = self.next_jobs(capture=True)
        while jobs:
            for name, job in jobs.items():
                if event := self._run(self.stages[name], job):
                    yield event
            jobs = self.next_jobs(capture=False)

    def _run(self, stage: Stage, job: StageRequest) -> Event | None:
        try:
            if stage.name not in self._made:
                self._made[stage.name] = stage.maker(self._setup)()
            answer = self._made[stage.name].work(job.subject, *job.notes)
        except (BladeError, ImportError) as error:
            if not stage.optional:
                raise
            self.start_afresh(stage.name)
            self.ask(stage.name, None)
            return Faulted(stage.fault, str(error))
        return self.finish(stage.name, answer)
