"""The decode stage: read the located regions from the full stream."""

import blade_core
from blade_core.images import as_gray
from blade_core.reading import read_region
from blade_core.specimen import specimens
from device.pipeline.messages import Examined, Located
from device.pipeline.slots import FrameSlots


class DecodeStage:
    def __init__(self, slots: FrameSlots) -> None:
        self._slots = slots
        for image in specimens():  # Compile now, not under the user's first press.
            blade_core.read(image)

    def work(self, job: Located) -> Examined:
        gray = as_gray(self._slots.full(job.ticket))
        reads = (read_region(gray, region) for region in job.regions)
        return Examined(job.ticket, next(filter(None, reads), None))

    def close(self) -> None:
        pass
