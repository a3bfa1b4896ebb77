"""The name under which the simulator and the benchmarks import `InlinePipeline`."""

from device.pipeline.runners.lockstep import InlinePipeline

__all__ = ["InlinePipeline"]
