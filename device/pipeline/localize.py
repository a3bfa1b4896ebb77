"""The localize stage: find barcodes on the reduced stream, and score the best."""

import blade_core
from blade_core.feedback import rate_framing
from blade_core.specimen import specimens
from device.pipeline.messages import Located
from device.pipeline.slots import FrameSlots, Ticket

MOST_REGIONS = 3


class LocalizeStage:
    def __init__(self, slots: FrameSlots) -> None:
        self._slots = slots
        for image in specimens():  # Compile now, not under the user's first press.
            blade_core.locate(image)

    def work(self, job: Ticket) -> Located:
        scale = max(job.full_shape) / max(job.reduced_shape)
        found = blade_core.locate(self._slots.reduced(job))[:MOST_REGIONS]
        regions = tuple(region.scaled(scale) for region in found)
        framing = rate_framing(regions[0], job.full_shape, job.lens) if regions else None
        return Located(job, regions, framing)

    def close(self) -> None:
        pass
