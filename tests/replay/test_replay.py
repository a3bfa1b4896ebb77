from contextlib import closing
from functools import partial

import cv2
import numpy as np
import pytest

import blade_core
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Product
from device.data.settings import Settings
from device.output.mixer import Mixer
from device.output.players import OfflinePlayer
from device.replay.footage import replay
from device.simulator.filming import approach
from device.speech.prompts import scan_words
from device.storage_effects import StorageEffectHandler
from hw.camera import open_footage
from hw.motor import GpioMotor
from hw.speaker import WavFile
from hw.voice import Voice
from tests.support.commands import assert_refused, blade, events_of
from tests.support.hearing import load_wav, seconds_of_speech, seconds_of_tone
from tests.support.pictures import BEANS, MISPRINT, SOUP, blank, picture_of, save_frames, save_video


@pytest.mark.parametrize("index", [0, 30, 60, 90])
def test_a_real_photo_filmed_from_far_to_near(photos, index, tmp_path, data_dir, pins):
    photo = photos["sharp"][index]
    region = blade_core.read(photo.load())[0].region
    scales = 60 / region.length, 600 / region.length
    frames = [frame.full for frame in approach(photo.load(), region.centre, scales, seconds=2.5)]
    footage = partial(open_footage, save_frames(tmp_path / "frames", frames))
    catalog, events = Catalog(data_dir), []
    catalog.add([Product(photo.gtin, "A real product from the shelf")])

    with closing(WavFile(tmp_path / "heard.wav")) as wav, closing(GpioMotor(13)) as motor:
        replay(
            footage,
            Settings(),
            StorageEffectHandler.of(data_dir),
            OfflinePlayer(Mixer(80), Voice(), wav),
            motor,
            events.append,
        )

    kinds = [event["event"] for event in events]
    assert kinds.index("guide") < kinds.index("read")
    assert events[kinds.index("read")]["gtin"] == photo.gtin
    assert events[kinds.index("read") + 1]["text"] == "A real product from the shelf."
    sound = load_wav(tmp_path / "heard.wav")
    assert seconds_of_tone(sound) > 0
    assert seconds_of_speech(sound) > 0.5
    powers = np.array([change.state for change in pins.pin(13).states])
    assert np.count_nonzero(np.diff(powers) > 0) >= 3
    assert list(powers[-2:]) == [1, 0]


def test_a_video_gives_the_same_events_every_time(tmp_path):
    sizes = np.linspace(0.6, 3, 20)
    video = save_video(tmp_path / "a.avi", [picture_of(module=size) for size in sizes])
    first, second = (blade("replay", video, "--json", "--wav", tmp_path / "a.wav") for _ in "12")
    assert (first.returncode, first.stdout) == (0, second.stdout)
    assert [e["gtin"] for e in events_of(first) if e["event"] == "read"] == ["0" + BEANS]
    assert seconds_of_speech(load_wav(tmp_path / "a.wav")) > 1


def test_the_overlay_shows_candidate_scanlines_and_instruction(tmp_path):
    folder = save_frames(tmp_path / "f", [picture_of(MISPRINT, module=1.5)] * 12)
    blade("replay", folder, "--overlay", tmp_path / "seen", "--locator", "blade")
    first, *_, last = (cv2.imread(str(path)) for path in sorted((tmp_path / "seen").iterdir()))
    for colour in ((0, 255, 0), (255, 191, 0)):
        assert np.all(last == colour, axis=2).sum() > 100
    assert first[:30, :80].min() > 200 > last[:30, :80].min()


def test_one_still_of_a_small_code_replays(tmp_path):
    cv2.imwrite(str(tmp_path / "a.png"), picture_of(module=1.5))
    assert BEANS in blade("replay", tmp_path / "a.png").stdout


def test_hold_reads_every_item(tmp_path):
    folder = save_frames(tmp_path / "f", [picture_of(BEANS)] * 8 + [picture_of(SOUP)] * 8)
    events = events_of(blade("replay", folder, "--json", "--hold"))
    assert [event["text"] for event in events if event["event"] == "read"] == [BEANS, SOUP]


def test_footage_without_a_barcode_says_so(tmp_path):
    frames = [blank(), np.zeros((1, 1), np.uint8), np.zeros((3000, 4000), np.uint8)]
    result = blade("replay", save_frames(tmp_path / "f", frames))
    assert result.returncode == 1
    assert scan_words.nothing_found() in result.stdout


@pytest.mark.parametrize(
    ("name", "cause"), [("a.mp4", "not a video"), ("a.txt", "not a video"), ("a.png", "damaged")]
)
def test_a_corrupt_file_is_refused_and_an_old_wav_survives(tmp_path, name, cause):
    (tmp_path / name).write_text("This is no picture.\n" * 500)
    (tmp_path / "old.wav").write_text("precious")
    assert_refused(blade("replay", tmp_path / name, "--wav", tmp_path / "old.wav"), cause)
    assert (tmp_path / "old.wav").read_text() == "precious"


def test_a_missing_file_or_an_empty_folder_is_refused(tmp_path):
    assert_refused(blade("replay", tmp_path / "gone.mp4"), "No such file")
    assert_refused(blade("replay", tmp_path), "no images")


def test_the_demo_guides_then_speaks_and_keeps_its_sound_if_there_is_no_speaker(tmp_path, data_dir):
    data_dir.mkdir()
    (data_dir / "settings.toml").write_text('speaker = "no such speaker"')
    result = blade("demo", "--json", cwd=tmp_path)
    events = events_of(result)
    assert result.returncode == 0
    assert len({e["size"] for e in events if e["event"] == "guide"}) > 1
    assert [e["text"][:3] for e in events if e["event"] == "read"] == ["952"]
    assert [e["text"] for e in events if e["event"] == "print"] == ["Demo Farm Baked Beans"]
    story = [e["event"] for e in events if e["event"] in ("print", "turn", "guide", "read")]
    assert list(dict.fromkeys(story)) == ["print", "turn", "guide", "read"]
    assert [e["show"] for e in events if e["event"] == "turn"] == ["left"]
    sound = load_wav(tmp_path / "blade-demo.wav")
    assert seconds_of_tone(sound) > 0.3
    assert seconds_of_speech(sound) > 1
    assert not (data_dir / "catalog.sqlite3").exists()
