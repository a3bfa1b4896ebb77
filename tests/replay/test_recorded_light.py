"""A recording carries what decided the torch."""

import zlib
from contextlib import ExitStack

import numpy as np

from blade_core.guidance.sighting import judge_light
from device.data.settings import Settings
from device.pipeline.messages import Located
from device.pipeline.slots import FrameRef
from device.replay import records, translate
from device.replay.recorded_vision import RecordedVision
from device.replay.recording import Recording

DIM = np.full((96, 128), 80, np.uint8)
GAINS = [6.0, 2.0, None]  # The last is a camera that tells none, or a recording of format 1.


def test_a_dim_room_replays_as_dark_only_where_the_gain_was_spent(tmp_path):
    content = records.HEADER + records.line_of(
        records.StartRecord(0, {}, "product", [], "default", None)
    )
    for number, gain in enumerate(GAINS):
        frame_ref = FrameRef(0, 0, DIM.shape, DIM.shape, number, number, lux=100.0, gain=gain)
        located = Located(frame_ref, (), judge_light(DIM, frame_ref.lux, gain))
        pictures = zlib.compress(DIM.tobytes() * 2)
        content += records.line_of(translate.frame_record(located), len(pictures)) + pictures
    (path := tmp_path / "dim.blade").write_bytes(content + records.line_of(records.TickRecord(3)))
    recording = Recording(path)
    assert [frame.gain for frame in recording.frames()] == GAINS
    with ExitStack() as stack:
        vision = RecordedVision(stack, recording, Settings(), "default", None)
        seen = [vision.event_of(*each) for each in recording.records[1:]]
    assert [event.light.dark for event in seen] == [True, False, False]
