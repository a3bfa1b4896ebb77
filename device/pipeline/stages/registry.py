"""The one list of the pipeline's stages."""

from collections.abc import Sequence

from device.pipeline.slots import FrameSlots
from device.pipeline.stage import Stage
from device.pipeline.stages.capture import CAPTURE
from device.pipeline.stages.decode import DECODE
from device.pipeline.stages.localize import LOCALIZE
from device.pipeline.stages.ocr import OCR

STAGES = [CAPTURE, LOCALIZE, DECODE, OCR]
BARCODE_STAGES = [stage for stage in STAGES if not stage.optional]


def slots_for(stages: Sequence[Stage] = STAGES) -> FrameSlots:
    """Allocate a slot for each stage to work on, and one to wait before each but capture."""
    return FrameSlots(2 * len(stages) - 1)
