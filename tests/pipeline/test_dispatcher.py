import itertools
import random

import pytest

from blade_core.guidance.sighting import Light
from blade_core.msi.symbol import Rules
from device.controller.events import Decoded
from device.data.scan_goal import PRODUCT, WIFI_CODE, ScanGoal
from device.pipeline.dispatcher import Dispatcher
from device.pipeline.messages import Capture, DecodeResult, Located, Ready, Rest
from device.pipeline.slots import FrameRef
from device.pipeline.stages.registry import STAGES

CAPTURE, LOCALIZE, DECODE = (stage.name for stage in STAGES[:3])


@pytest.mark.parametrize("seed", range(5))
def test_in_any_order_frames_are_fresh_intact_and_from_this_scan(seed):
    chance, clock = random.Random(seed), itertools.count()
    dispatcher, working, memory = Dispatcher(), {}, {}
    scan_began, newest, reads = next(clock), {}, 0
    dispatcher.start_scan()
    for _ in range(2000):
        for stage, sent in dispatcher.next_jobs(capture=True).items():
            job = working[stage] = sent.subject
            if isinstance(job, Capture):
                assert job.slot < 5
                memory[job.slot] = next(clock)
            elif stage != CAPTURE:
                assert job == newest[stage]
        if chance.random() < 0.02:
            dispatcher.rest()
            dispatcher.start_scan()
            scan_began = next(clock)
        stage = chance.choice(list(working))
        match working.pop(stage):
            case Rest():
                reply = Ready()
            case Capture(slot, scan):
                reply = newest[LOCALIZE] = FrameRef(
                    slot, scan, (1, 1), (1, 1), memory[slot], 0, None
                )
            case FrameRef() as frame_ref:
                assert memory[frame_ref.slot] == frame_ref.taken_at
                reply = newest[DECODE] = Located(frame_ref, (), Light(), aim="a region")
            case Located(frame_ref):
                assert memory[frame_ref.slot] == frame_ref.taken_at
                reply = DecodeResult(frame_ref, read=frame_ref)
        if isinstance(event := dispatcher.finish(stage, reply), Decoded):
            assert event.read.taken_at > scan_began
            reads += 1
    assert reads > 100


def test_each_frame_carries_the_goal_of_its_own_scan():
    dispatcher = Dispatcher()
    for goal in WIFI_CODE, ScanGoal(shelf_labels=Rules()), PRODUCT:
        dispatcher.start_scan(goal)
        capture = dispatcher.next_jobs(capture=True)[CAPTURE].subject
        dispatcher.finish(CAPTURE, FrameRef(capture.slot, capture.scan, (1, 1), (1, 1), 0, 0))
        assert dispatcher.next_jobs(capture=False)[LOCALIZE].subject.goal == goal
        dispatcher.finish(LOCALIZE, Ready())
