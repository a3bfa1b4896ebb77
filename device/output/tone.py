"""BLaDE's guidance tone (equation 11): loudness tells the size, duty the alignment."""

import numpy as np

from blade_core.guidance.feedback import LEVELS, BarcodeFraming
from blade_core.image.arrays import Floats
from hw.speaker import RATE

FREQUENCY_HZ = 800
PERIOD = RATE // 20  # 50 ms, a whole number of cycles
RAMP = RATE // 250  # 4 ms. The paper's square gate would click.
_CARRIER = np.cos(2 * np.pi * FREQUENCY_HZ * np.arange(PERIOD) / RATE).astype(np.float32)
_SMOOTHING = (np.hanning(RAMP + 2)[1:-1] / np.hanning(RAMP + 2).sum()).astype(np.float32)


class Tone:
    def __init__(self) -> None:
        self.framing: BarcodeFraming | None = None
        self._phase = 0
        self._recent_gate = np.zeros(RAMP - 1, np.float32)

    @property
    def sounding(self) -> bool:
        return self.framing is not None or bool(self._recent_gate.any())

    def render(self, count: int) -> Floats:
        phases = (self._phase + np.arange(count)) % PERIOD
        self._phase = (self._phase + count) % PERIOD
        gate = np.zeros(count, np.float32)
        if self.framing:
            gate[phases < PERIOD * self.framing.alignment / LEVELS] = self.framing.size / LEVELS
        gate = np.concatenate([self._recent_gate, gate])
        self._recent_gate = gate[-(RAMP - 1) :]
        samples: Floats = np.convolve(gate, _SMOOTHING, "valid") * _CARRIER[phases]
        return samples
