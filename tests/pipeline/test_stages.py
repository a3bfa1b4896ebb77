"""The runners, tested with a light meter: a whole stage that this file declares."""

import os
import platform
import re
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from multiprocessing.connection import wait

import numpy as np
import pytest

from blade_core.decode.caution import Caution
from device.controller.events import Faulted
from device.data.faults import Fault
from device.pipeline.dispatcher import Dispatcher
from device.pipeline.messages import Capture, DecodeResult, Located, TrackRead
from device.pipeline.process.priority import Priority
from device.pipeline.runners.live import Supervisor
from device.pipeline.runners.lockstep import InlinePipeline, LockstepPipeline
from device.pipeline.slots import FrameRef
from device.pipeline.stage import Setup, Stage
from device.pipeline.stages.capture import CAPTURE
from device.pipeline.stages.registry import STAGES, slots_for
from device.runtime.metrics import Metrics
from hw.camera import Frame
from hw.camera.footage import Footage, Looping


@dataclass(frozen=True)
class Metered:
    frame_ref: FrameRef
    words: str
    intact: bool
    niceness: int


class LightMeter:
    def __init__(self, slots, seconds=0.0):
        self._slots, self._seconds = slots, seconds

    def work(self, frame_ref, unit):
        level = self._slots.full(frame_ref)[0, 0]
        time.sleep(self._seconds)
        intact = level == self._slots.full(frame_ref)[0, 0]
        return Metered(frame_ref, f"{level} {unit}", intact, os.nice(0))

    def close(self):
        pass


def load_missing_model():
    import a_library_that_is_not_installed  # noqa: F401


METER = Stage(
    name="meter",
    takes=FrameRef,
    answers=Metered,
    maker=lambda setup: partial(LightMeter, setup.slots),
    event=lambda metered: metered.words,
    fault=Fault.TORCH,
    every_s=0.1,
    optional=True,
    priority=Priority.LOWEST,
    latency="frame_to_meter",
)
SLOW_METER = replace(METER, maker=lambda setup: partial(LightMeter, setup.slots, 0.3))
BROKEN_METER = replace(METER, maker=lambda setup: load_missing_model)


def brightening():
    return Footage(lambda: (Frame(np.full((48, 64), n, np.uint8), n / 32) for n in range(250)))


def live_camera():
    return Looping(brightening())


def events_of(pipeline, frames):
    return [event for _ in range(frames) for event in pipeline.process_one_frame()]


def test_an_optional_stage_works_only_when_asked_and_only_so_often():
    pipeline = InlinePipeline(brightening(), Caution.NORMAL, stages=[*STAGES, METER])
    pipeline.start_scan()
    assert not any(isinstance(event, str) for event in events_of(pipeline, 2))
    pipeline.ask("meter", "greys")
    words = [event for event in events_of(pipeline, 9) if isinstance(event, str)]
    assert words == ["2 greys", "6 greys", "10 greys"]
    pipeline.rest()
    pipeline.start_scan()
    assert not any(isinstance(event, str) for event in events_of(pipeline, 9))


def test_a_replay_goes_on_without_a_stage_that_cannot_load():
    with closing(
        LockstepPipeline(brightening, Caution.NORMAL, stages=[CAPTURE, BROKEN_METER])
    ) as pipeline:
        pipeline.wait_until_ready()
        pipeline.start_scan()
        pipeline.ask("meter", "greys")
        pairs = [pair for _ in range(8) for pair in pipeline.answers_to_one_frame()]
        answers, events = zip(*pairs, strict=True)
    [fault] = filter(None, events)
    assert (fault.fault, "not_installed" in fault.cause) == (Fault.TORCH, True)
    assert sum(isinstance(answer, FrameRef) for answer in answers) == 8


def run_live(stage, is_done):
    stages, answers, events = [CAPTURE, stage], [], []
    metrics, deadline = Metrics(stages), time.monotonic() + 60
    with closing(
        Supervisor(Setup(slots_for(stages), live_camera, live=True), stages)
    ) as supervisor:
        supervisor.wait_for_camera()
        assert supervisor.settled
        assert list(supervisor.pids) == ["capture", "meter"]
        supervisor.start_scan()
        supervisor.ask("meter", "greys")
        while not is_done(answers, events):
            assert time.monotonic() < deadline
            supervisor.dispatch()
            wait(supervisor.connections, 0.05)
            for answer, event in supervisor.collect():
                metrics.note(answer, speaking=False)
                answers.append(answer)
                events += [event] if event else []
    return answers, events, metrics.report()


def test_live_a_slow_stage_keeps_its_frame_and_holds_nothing_up():
    answers, _, report = run_live(SLOW_METER, lambda answers, events: len(events) == 3)
    metered = [answer for answer in answers if isinstance(answer, Metered)]
    assert [(each.intact, each.niceness) for each in metered] == [(True, Priority.LOWEST)] * 3
    between = answers[answers.index(metered[0]) : answers.index(metered[2])]
    assert sum(isinstance(answer, FrameRef) for answer in between) > 4
    assert report["rates"]["meter"] < report["rates"]["capture"]
    assert report["latency_ms"]["frame_to_meter"]["median"] >= 300


def test_a_low_priority_stage_asks_for_long_slices():
    program = (
        "from device.pipeline.process.priority import Priority, set_priority;"
        "set_priority(Priority.LOW);"
        "print(open('/proc/self/sched').read())"
    )
    if tuple(map(int, re.findall(r"\d+", platform.release())[:2])) < (6, 12):
        pytest.skip("this kernel has one length of slice for all")
    report = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert re.search(r"se.slice +: +100000000\n", report)


def test_live_a_stage_that_cannot_load_is_reported_and_the_scan_is_undisturbed():
    def frames_follow_the_fault(answers, events):
        return events and None not in answers[-3:]

    answers, [fault], _ = run_live(BROKEN_METER, frames_follow_the_fault)
    assert (type(fault), fault.fault) == (Faulted, Fault.TORCH)
    assert {answer.scan for answer in answers if isinstance(answer, FrameRef)} == {0}


@pytest.mark.parametrize("localize_is_busy", [False, True])
def test_a_note_arrives_by_the_order_of_the_answers_alone(localize_is_busy):
    """A recording keeps only that order, so a replay could not repeat anything finer."""
    dispatcher, frame_ref = Dispatcher(), FrameRef(0, 0, (1, 1), (1, 1), 0, 0)
    dispatcher.start_scan()

    def next_frame():
        assert isinstance(dispatcher.next_jobs(True, ["capture"])["capture"].subject, Capture)
        dispatcher.finish("capture", frame_ref)
        return dispatcher.next_jobs(False, ["localize"])["localize"].notes

    next_frame()
    dispatcher.finish("localize", Located(frame_ref, (), None))
    dispatcher.next_jobs(False, ["decode"])
    if localize_is_busy:
        assert next_frame() == ()
    dispatcher.finish("decode", DecodeResult(frame_ref, track=7, dismissed=True))
    if not localize_is_busy:
        assert next_frame() == ()
    dispatcher.finish("localize", Located(frame_ref, (), None))
    assert next_frame() == (TrackRead(7, dismissed=True),)
