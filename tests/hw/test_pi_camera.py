import ast
import inspect
import sys
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

from device.pipeline.messages import Capture
from device.pipeline.slots import FrameSlots
from device.pipeline.stages.capture import CaptureStage
from device.pipeline.stages.localize import LocalizeStage
from hw.camera import Window
from hw.camera.pi import MAX_EXPOSURE_US, PiCamera
from hw.errors import HardwareError
from tests.support.fakes import picamera2

REAL_SOURCE = Path(sys.prefix) / "picamera2-source" / "picamera2"  # put there by scripts/setup


@pytest.fixture
def world(monkeypatch):
    monkeypatch.setitem(sys.modules, "picamera2", picamera2)
    monkeypatch.setattr(picamera2, "world", picamera2.World())
    return picamera2.world


def skip_frames(camera, count):
    for _ in range(count):
        with camera.frame():
            pass


@pytest.mark.parametrize(
    ("model", "full", "reduced"),
    [
        ("imx708", (1296, 2304), (432, 768)),
        ("imx708_wide_noir", (1296, 2304), (432, 768)),
        ("imx219", (1232, 1640), (576, 768)),
    ],
)
def test_both_streams_show_one_exposure_without_padding(world, model, full, reduced):
    world.model = model
    with closing(PiCamera()) as camera:
        for number in (1, 2):
            with camera.frame() as frame:
                assert (frame.full.shape, frame.reduced.shape) == (full, reduced)
                assert (frame.full == number).all()
                assert (frame.reduced == number).all()
    assert not world.camera.is_open


def test_autofocus_is_continuous_over_the_full_range_at_30_fps(world):
    skip_frames(PiCamera(), 1)
    wanted = {"AfMode": 2, "AfRange": 2, "FrameDurationLimits": (33_333, 33_333)}
    assert wanted.items() <= world.camera.applied.items()
    assert world.camera.config["queue"] is False


def test_exposure_is_capped_indoors_and_free_to_shorten_in_sunlight(world):
    camera = PiCamera()
    for lux, held in [(135, True), (5_400, False), (135, True)]:
        world.lux = lux
        skip_frames(camera, 15)
        assert bool(world.camera.applied["ExposureTime"]) == held
        assert world.camera.applied["ExposureTime"] <= MAX_EXPOSURE_US


def test_the_focus_window_is_in_sensor_pixels_and_inside_the_sensor(world):
    camera = PiCamera()
    camera.focus_on(Window(0.25, 0.95, 0.25, 0.25))
    camera.focus_on(Window(0.26, 0.95, 0.25, 0.25))  # a tremor
    assert world.camera.applied["AfWindows"] == [(576, 1944, 1152, 648)]
    assert world.camera.applied["AfMetering"] == 1
    camera.focus_on(None)
    assert world.camera.applied["AfMetering"] == 0


def test_a_fixed_focus_module_ignores_the_window_and_still_meters_light(world):
    world.model = "imx219"
    camera = PiCamera()
    camera.focus_on(Window(0.5, 0.5, 0.2, 0.2))
    with camera.frame() as frame:
        assert frame.lux == 800


def scene(ground, patch, at=(slice(7, 11), slice(13, 19))):
    reflectances = np.full((18, 32), ground)
    reflectances[at] = patch
    return reflectances


PACK_ON_A_WORKTOP = scene(0.15, 0.4)
LABEL_ON_A_BLACK_TABLE = scene(0.02, 0.8)
LAMP_IN_A_CORNER = scene(0.15, 5.0, at=(slice(0, 2), slice(0, 2)))


@pytest.mark.parametrize(
    ("model", "lux", "view", "is_dark"),
    [
        ("imx708", 10, PACK_ON_A_WORKTOP, True),
        ("imx708", 50, PACK_ON_A_WORKTOP, True),
        ("imx708", 90, PACK_ON_A_WORKTOP, True),
        ("imx708", 70, LAMP_IN_A_CORNER, True),
        ("imx708", 160, PACK_ON_A_WORKTOP, False),
        ("imx708", 500, PACK_ON_A_WORKTOP, False),
        ("imx708", 300, LABEL_ON_A_BLACK_TABLE, False),
        ("imx219", 300, PACK_ON_A_WORKTOP, True),
        ("imx219", 800, PACK_ON_A_WORKTOP, False),
    ],
)
def test_it_is_dark_where_the_gain_has_run_out(world, monkeypatch, model, lux, view, is_dark):
    world.model, world.lux, world.scene = model, lux, view
    monkeypatch.setattr(LocalizeStage, "_find", lambda *_: ())  # Only the light matters here.
    slots = FrameSlots()
    frame_ref = CaptureStage(slots, PiCamera).work(Capture(0, 0))
    assert LocalizeStage(slots).work(frame_ref).light.dark == is_dark


def test_it_rests_and_wakes(world):
    camera = PiCamera()
    skip_frames(camera, 1)
    camera.rest()
    assert not world.camera.started
    skip_frames(camera, 1)
    assert world.camera.frames == 2


def test_the_buffer_goes_back_even_if_the_borrower_fails(world):
    with pytest.raises(KeyError), PiCamera().frame():
        raise KeyError
    assert world.camera.lent == 0


def test_a_stall_is_reported_and_the_camera_still_closes(world):
    world.stalled = True
    with closing(PiCamera()) as camera, pytest.raises(HardwareError, match="stopped sending"):
        skip_frames(camera, 1)


@pytest.mark.parametrize(("model", "cause"), [(None, "no Pi camera"), ("ov5647", "ov5647")])
def test_a_missing_or_unknown_camera_is_named(world, model, cause):
    world.model = model
    with pytest.raises(HardwareError, match=cause):
        PiCamera()


@pytest.mark.parametrize(
    ("name", "file"),
    [
        ("Picamera2", "picamera2.py"),
        ("CompletedRequest", "request.py"),
        ("MappedArray", "request.py"),
    ],
)
def test_the_fake_has_the_real_librarys_signatures(name, file):
    if not REAL_SOURCE.is_dir():
        pytest.skip("picamera2's source is missing; run scripts/setup --dev")
    module = ast.parse((REAL_SOURCE / file).read_text())
    (real,) = (node for node in module.body if getattr(node, "name", None) == name)
    methods = {node.name: node for node in real.body if isinstance(node, ast.FunctionDef)}
    for method, fake in vars(getattr(picamera2, name)).items():
        if isinstance(fake, property):
            assert "property" in map(ast.unparse, methods[method].decorator_list)
        elif inspect.isfunction(fake):
            parameters = [argument.arg for argument in methods[method].args.args]
            assert list(inspect.signature(fake).parameters) == parameters, method


def test_the_lens_stays_near_for_a_held_pack_and_goes_anywhere_for_a_barcode(world):
    def lens_after(window):
        camera.focus_on(window)
        skip_frames(camera, 1)
        return world.camera.applied["AfMode"], world.camera.applied["AfRange"]

    with closing(PiCamera()) as camera:
        assert lens_after(Window(0.5, 0.5, 0.5, 0.3, in_hand=True)) == (2, 1)
        assert lens_after(Window(0.5, 0.5, 0.5, 0.3, in_hand=True, guess_m=0.25))[0] == 0
        assert world.camera.applied["LensPosition"] == 4
        assert lens_after(Window(0.5, 0.5, 0.5, 0.3)) == (2, 2)
