"""The short sounds. None is near the guidance tone's pitch."""

import numpy as np

from blade_core.image.arrays import Floats
from device.controller.effects import Cue
from hw.speaker import RATE


def _notes(loudness: float, *notes: tuple[float, float]) -> Floats:
    """Plucked notes, each a pitch in hertz and a length in seconds."""
    parts = []
    for pitch, seconds in notes:
        time = np.arange(int(seconds * RATE)) / RATE
        envelope = np.minimum(time / 0.003, 1) * (1 - time / seconds)
        parts.append(loudness * envelope * np.sin(2 * np.pi * pitch * time))
    return np.concatenate(parts).astype(np.float32)


# The cues for alignment, for turns and for no sound are only felt.
SOUNDS = {
    Cue.READY: _notes(0.3, (523, 0.09), (659, 0.09), (1047, 0.18)),
    Cue.START: _notes(0.3, (440, 0.05), (587, 0.07)),
    Cue.SEARCHING: _notes(0.12, (1800, 0.015)),
    Cue.READING: _notes(0.25, (1320, 0.05)),
    Cue.READ: _notes(0.4, (1175, 0.07), (1568, 0.13)),
    Cue.RECORD: _notes(0.4, (1047, 0.2)),
    Cue.STOP: _notes(0.3, (587, 0.05), (440, 0.09)),
    Cue.FAULT: _notes(0.4, (330, 0.15), (330, 0.15), (247, 0.25)),
}
