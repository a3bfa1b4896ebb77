"""Rates and latencies of the running pipeline, for `blade status` and the benchmarks."""

import time
from collections import deque
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from device.pipeline.messages import frame_ref_of
from device.pipeline.stage import Stage
from device.pipeline.stages.registry import STAGES

MAX_SAMPLES = 3000  # for each stage
MAX_GAP_S = 1.0  # A longer gap between answers is a pause between scans, unless the stage is slow.


class Sample(NamedTuple):
    at: float
    delay: float  # seconds since the frame arrived
    speaking: bool


class Metrics:
    def __init__(self, stages: Sequence[Stage] = STAGES) -> None:
        self._stages = stages
        self.samples = {stage.name: deque[Sample](maxlen=MAX_SAMPLES) for stage in stages}

    def note(self, answer: object, speaking: bool) -> None:
        """Record an answer's latency. Call it once the answer has been acted on."""
        if (frame_ref := frame_ref_of(answer)) is None:
            return
        now = time.monotonic()
        for stage in self._stages:
            if isinstance(answer, stage.answers):
                self.samples[stage.name].append(Sample(now, now - frame_ref.arrived_at, speaking))

    def report(self) -> dict[str, Any]:
        """Rates and latencies over the latest frames. Each is None until there has been a scan."""
        samples = {
            stage: np.array(each.copy()).reshape(-1, 3) for stage, each in self.samples.items()
        }
        return {
            "rates": {
                stage.name: _rate(samples[stage.name][:, 0], stage) for stage in self._stages
            },
            "latency_ms": {
                stage.latency: _percentiles(samples[stage.name][:, 1])
                for stage in self._stages
                if stage.latency
            },
        }


def _rate(times: Any, stage: Stage) -> float | None:
    gaps = np.diff(times)
    longest = stage.every_s + (stage.hung_after_s if stage.optional else MAX_GAP_S)
    gaps = gaps[gaps < longest]
    return round(1 / float(gaps.mean()), 1) if len(gaps) else None


def _percentiles(delays: Any) -> dict[str, float] | None:
    if not len(delays):
        return None
    median, high = (1000 * np.percentile(delays, [50, 95])).round(1).tolist()
    return {"median": median, "p95": high}
