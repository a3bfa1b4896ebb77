"""What a recording keeps of Wi-Fi codes, jobs and the menu."""

import contextlib
import io
from pathlib import Path

import msgspec

from blade_core import Region
from blade_core.guidance.sighting import Light
from device.controller.events import JobReported, Sighted
from device.controller.machine import first_state
from device.data.jobs import Content, Find, Surveyed, SystemJob
from device.data.reads import Code
from device.data.scan_goal import PRODUCT, WIFI_CODE
from device.data.settings import Settings
from device.pipeline.messages import DecodeResult, Located
from device.pipeline.slots import FrameRef, FrameSlots
from device.replay import records, translate
from device.replay.recording import Recording
from device.replay.tap import Tap
from device.runtime import control_socket, recorder
from tests.support.commands import blade, events_of
from tests.support.owner import Owned

RELEASED = Path(__file__).parents[1] / "releases/080c7a3/scan.blade"
WIFI = Code("QR Code", "WIFI:S:Home;;", "", Region((0, 0), (1, 0), 1), other_key="wifi:Home")


def test_no_picture_of_a_wifi_code_is_kept(data_dir, tmp_path, monkeypatch):
    tap, slots, light = Tap(), FrameSlots(), Light(dark=False, blank=False)
    chunks = tap.open()
    tap.begin(first_state(Settings()), "default", None, False)

    def see(scan, read=None, goal=PRODUCT):
        frame_ref = FrameRef(0, scan, (4, 4), (2, 2), 0, 0, goal=goal)
        tap.reply(Located(frame_ref, (), light), Sighted(None, light), slots)
        tap.reply(DecodeResult(frame_ref, read), read, slots)
        tap.tick(scan)

    see(1)
    see(2, goal=WIFI_CODE)
    for read in (None, WIFI, None):  # A usual scan strays on to the router.
        see(3, read)
    see(4)
    tap.tick(5)
    tap.put(records.PressRecord("scan", False))
    stream = b""
    while b"press" not in stream:
        stream += next(chunks)
    monkeypatch.setattr(
        control_socket, "streaming", lambda *_: contextlib.nullcontext(io.BytesIO(stream))
    )
    recorder.record(data_dir, path := tmp_path / "made.blade", 10**6, None)
    frames = [each for each, _ in Recording(path).records if isinstance(each, records.FrameRecord)]
    assert [frame.scan for frame in frames] == [1, 2, 3, 3, 3, 4]
    assert [frame.scan for frame in frames if frame.size] == [1, 4]
    assert b"Home" not in path.read_bytes()


def test_a_jobs_report_is_replayed_from_its_event(data_dir):
    reported = JobReported(
        SystemJob.STICK, Surveyed((Find(Content.LIST, "a", "sda", b"\xff.txt"),))
    )
    (scanner := Owned(data_dir)).handle(reported)
    stored = msgspec.json.decode(msgspec.json.encode(scanner.events[0]))
    assert translate.event_of(records.EventRecord(stored), scanner.state) == reported


def test_the_first_releases_menu_presses_lead_where_they_did(tmp_path):
    presses = [("mode", True), *[("mode", False)] * 6, ("info", True)]
    added = [*(records.PressRecord(*each) for each in presses), records.TickRecord(10**4)]
    with RELEASED.open("rb") as file:
        file.readline()
        end = max(offset + record.size for record, offset in records.index(file))
    path = tmp_path / "menu.blade"
    path.write_bytes(RELEASED.read_bytes()[:end] + b"".join(map(records.line_of, added)))
    result = blade("replay", path, "--json")
    said = [event["text"] for event in events_of(result) if event["event"] == "speech"]
    assert (result.returncode, said[-3]) == (0, "Power off.")
    assert said[-2] != said[-1]
    assert all(text.startswith("Guidance style") for text in said[-2:])
