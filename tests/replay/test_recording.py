import subprocess
import time
from contextlib import closing, contextmanager

import pytest

from bench.live.running import BLADE, RunningScanner
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Product, Source
from device.replay import records
from device.replay.playback import recorded_events
from device.replay.recording import Recording, open_source
from device.runtime import control_socket, recorder
from tests.support.commands import assert_refused, blade, blade_here, events_of, wait_until
from tests.support.pictures import BEANS, SOUP, blank, picture_of, save_frames

SILENT_ROOM = "pcm.!default { type file slave.pcm null file /dev/null infile /dev/zero }"


@contextmanager
def recording(*arguments):
    with subprocess.Popen([*BLADE, "record", *arguments]) as recorder:
        try:
            yield
        finally:
            recorder.terminate()


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """A recording of a live scan, made on a scanner whose data the tests cannot see."""
    folder = tmp_path_factory.mktemp("live")
    (folder / ".asoundrc").write_text(SILENT_ROOM)
    approach = [picture_of(SOUP[:-1] + "0", module=1.5 + step / 10) for step in range(12)]
    frames = save_frames(folder / "frames", [blank()] * 3 + approach + [picture_of(BEANS)] * 9)
    catalog = Catalog(folder)
    catalog.imported.import_records(
        [Product("0" + BEANS, "Beans", allergens="milk")], Source.USDA, ""
    )
    catalog.own.set_avoided(["milk"])
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BLADE_DATA_DIR", str(folder))
        patch.setenv("HOME", str(folder))
        with RunningScanner(frames) as scanner:
            assert scanner.ready().status()["recording"] is False
            with recording(folder / "whole.blade"):
                scanner.hear("Recording. What the camera sees")
                assert_refused(blade("record", folder / "second.blade"), "another recording")
                scanner.press("scan")
                scanner.hear("Warning: milk. Beans.")
                scanner.press("info", hold=True)
                scanner.press("info")
                time.sleep(1)  # The microphone opens after the beep.
                scanner.press("info")
                scanner.hear("nothing")
                scanner.press("mode", hold=True)
                scanner.hear("Settings")
                scanner.press("info")
                scanner.press("scan")
                wait_until(
                    lambda: b"Settings closed" in (folder / "whole.blade").read_bytes()[:-200]
                )
            scanner.hear("Recording stopped")
            with recording(folder / "small.blade", "--max-mb", "0.1"):
                scanner.hear("Recording.")
                scanner.press("scan", hold=True)
                scanner.hear("Recording stopped")
    return folder / "whole.blade"


def rewritten(path, target, change):
    with path.open("rb") as file:
        content = file.readline()
        while record := records.next_record(file):
            record, payload = change(record, file.read(record.size))
            content += records.line_of(record, len(payload)) + payload
    target.write_bytes(content)
    return target


def test_replay_reproduces_every_event_without_the_scanners_data(made, data_dir):
    recorded = recorded_events(Recording(made))
    assert {"press", "guide", "read", "speech"} <= {event["event"] for event in recorded}
    assert any(isinstance(each, records.SpeechRecord) for each, _ in Recording(made).records)
    assert events_of(blade("replay", made, "--json")) == recorded
    assert not data_dir.exists()


def test_check_shows_where_todays_code_differs(made, tmp_path):
    answer = "Warning: milk. Beans."

    def misremember(record, payload):
        if isinstance(record, records.EventRecord) and record.entry.get("text") == answer:
            record.entry["text"] = answer.replace("Beans.", "Peas.")
        return record, payload

    result = blade("replay", rewritten(made, tmp_path / "a", misremember), "--check")
    assert result.returncode == 1
    recorded, today, summary = result.stdout.splitlines()
    assert (recorded[:9], recorded[-5:], today[:6], today[-6:]) == (
        *("Recorded:", "Peas.", "Today:", "Beans."),
    )
    assert summary.endswith("Places that differ: 1.")


def test_one_that_was_cut_short_and_lost_a_picture_still_replays(made, tmp_path):
    frames = []

    def drop_the_sixth_picture(record, payload):
        frames.extend([record] if isinstance(record, records.FrameRecord) else [])
        return record, b"" if len(frames) == 6 and record is frames[-1] else payload

    path = rewritten(made, tmp_path / "a", drop_the_sixth_picture)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 3 // 4])
    result = blade("replay", path, "--check")
    assert (result.returncode, result.stdout[-23:]) == (0, "Places that differ: 0.\n")
    assert "Pictures were dropped" in result.stderr


def test_the_size_is_capped(made):
    assert 0 < made.with_name("small.blade").stat().st_size <= 100_000


def test_a_recording_can_stand_in_for_the_camera(made):
    with closing(open_source(str(made))) as camera, camera.frame() as frame:
        assert (frame.full == blank()).all()


def test_it_waits_for_a_late_start_and_counts_its_seconds_from_there(tmp_path):
    def start_late(_request):
        yield records.HEADER
        time.sleep(control_socket.TIMEOUT_S + 0.5)  # as while a voice label is made
        yield records.line_of(records.StartRecord(0.0, {}, "product", [], "default", None), 0)
        yield records.line_of(records.TickRecord(0.1), 0)

    with control_socket.serving(tmp_path, start_late):
        recorder.record(
            tmp_path, tmp_path / "a", most_bytes=10_000, seconds=control_socket.TIMEOUT_S
        )
    assert (tmp_path / "a").read_bytes().endswith(records.line_of(records.TickRecord(0.1), 0))


def test_what_is_refused(tmp_path):
    (path := tmp_path / "a").write_bytes(records.MAGIC + b"%d\n" % (records.VERSION + 1))
    assert_refused(blade_here("replay", path), f"format {records.VERSION + 1}; upgrade")
    path.write_bytes(records.HEADER + b"nonsense\n")
    assert_refused(blade_here("replay", path), "breaks off before its start")
    assert_refused(blade_here("replay", tmp_path, "--check"), "needs a file made by blade record")
    assert_refused(blade("record", path), "exists already")
    assert_refused(blade("record", tmp_path / "b"), "no scanner is running")
