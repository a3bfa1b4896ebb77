"""A strict stand-in for picamera2: padded rows, recycled buffers, unlisted controls, stalls,
and a gain that runs out.

test_pi_camera.py holds its signatures to the real library's source.
"""

from dataclasses import dataclass

import numpy as np

PADDING = 0xEE
FULL_VIEW_MODES = {"imx708": (2304, 1296), "imx219": (1640, 1232), "ov5647": (1296, 972)}
MIN_GAIN = 1.12
# From libcamera's tuning files. The gain stops at the end of their table, far short of the
# sensor's own limit. Grey is well exposed when lux, microseconds and gain make this product.
MAX_GAIN = {"imx708": 6.0, "imx219": 8.0}
WELL_EXPOSED = {"imx708": 2.7e6, "imx219": 13e6}
LUX_OVERSTATED = 2  # by libcamera 0.5.2, in the binned mode
TARGET_Y = 0.16  # the mean share of full scale that it aims for, before gamma
GAMMA = 2.4


@dataclass
class World:
    model: str | None = "imx708"
    lux: float = 400
    scene: np.ndarray | None = None  # reflectances. Without it, a frame shows its own number.
    stalled: bool = False
    camera: "Picamera2 | None" = None


world = World()


class Picamera2:
    def __init__(self, camera_num=0, verbose_console=None, tuning=None, allocator=None):
        if world.model is None:
            raise RuntimeError("No camera number 0 found")
        world.camera = self
        self.is_open, self.started = True, False
        self.applied, self.config = {}, None
        self.lent = self.frames = self.jobs = 0

    @property
    def camera_properties(self):
        return {"Model": world.model, "ScalerCropMaximum": (0, 0, 4608, 2592)}

    @property
    def camera_controls(self):
        controls = {
            "ExposureTime": (26, 220_000, 20_000),
            "AnalogueGain": (MIN_GAIN, 16.0, 1.0),
            "FrameDurationLimits": (17_849, 220_000, 33_333),
        }
        focus = {"AfMode": (0, 2, 0), "AfRange": (0, 2, 0), "AfSpeed": (0, 1, 0)}
        focus |= {"LensPosition": (0.0, 32.0, 1.0)}
        focus |= {"AfMetering": (0, 1, 0), "AfWindows": ((0, 0, 0, 0), (65535,) * 4, None)}
        return controls | focus if "imx708" in world.model else controls

    def create_preview_configuration(
        self,
        main=None,
        lores=None,
        raw=None,
        transform=None,
        colour_space=None,
        buffer_count=4,
        controls=None,
        display="main",
        encode="main",
        queue=True,
        sensor=None,
        use_case="preview",
    ):
        main = {"format": "XBGR8888"} | main
        return dict(main=main, lores=lores, controls=controls, sensor=sensor, queue=queue)  # noqa: C408

    def configure(self, camera_config=None):
        assert not self.started
        assert camera_config["sensor"]["output_size"] == FULL_VIEW_MODES[world.model[:6]]
        self.config, self.buffers = camera_config, {}
        for name in ("main", "lores"):
            stream = camera_config[name]
            width, height = stream["size"]
            assert isinstance(stream["size"], tuple)
            assert width % 2 == height % 2 == 0
            assert width <= camera_config["main"]["size"][0]
            assert stream["format"] == "YUV420"
            stream["stride"] = -(-width // 128) * 128
            self.buffers[name] = np.empty((height * 3 // 2, stream["stride"]), np.uint8)
        self.set_controls(camera_config["controls"])

    def camera_configuration(self):
        return self.config

    def set_controls(self, controls):
        for name in controls:
            if name not in self.camera_controls:
                raise RuntimeError(f"Control {name} is not advertised by libcamera")
        self.applied |= controls

    def start(self, config=None, show_preview=False):
        assert self.is_open
        assert self.config
        self.started = True

    def capture_request(self, wait=None, signal_function=None, flush=None):
        assert self.started, "this would block for ever"
        assert not self.lent, "a request was never released"
        if world.stalled:
            assert isinstance(wait, float), "this would block for ever"
            self.jobs += 1
            raise TimeoutError
        self.frames += 1
        self.lent += 1
        for name, buffer in self.buffers.items():
            width, height = self.config[name]["size"]
            buffer[:] = PADDING
            buffer[:height, :width] = _picture(self, width, height)
        return CompletedRequest(None, self)

    def cancel_all_and_flush(self):
        self.jobs = 0

    def stop(self):
        assert not self.jobs, "this would wait behind the lost job"
        self.started = False

    def close(self):
        self.stop()
        self.is_open = False


class CompletedRequest:
    def __init__(self, request, picam2):
        self.camera = picam2

    def get_metadata(self):
        exposure, gain = _exposure_and_gain(self.camera)
        lux = world.lux * LUX_OVERSTATED
        return {"ExposureTime": exposure, "AnalogueGain": gain, "DigitalGain": 1.0, "Lux": lux}

    def release(self):
        assert self.camera.lent == 1
        self.camera.lent = 0
        for buffer in self.camera.buffers.values():
            buffer[:] = PADDING


class MappedArray:
    def __init__(self, request, stream, reshape=True, write=True):
        self._buffer, self._array = request.camera.buffers[stream], None

    def __enter__(self):
        self._array = self._buffer
        return self

    def __exit__(self, exc_type, exc_value, exc_traceback):
        self._array = None

    @property
    def array(self):
        return self._array


def _light_needed_us():
    """Exposure times gain."""
    paleness = 1 if world.scene is None else world.scene.mean() / TARGET_Y
    return WELL_EXPOSED[world.model[:6]] / world.lux / paleness


def _exposure_and_gain(camera):
    needed = _light_needed_us()
    exposure = camera.applied.get("ExposureTime") or min(needed / MIN_GAIN, 33_000)
    return exposure, min(max(needed / exposure, MIN_GAIN), MAX_GAIN[world.model[:6]])


def _picture(camera, width, height):
    if world.scene is None:
        return camera.frames
    exposure, gain = _exposure_and_gain(camera)
    linear = world.scene / world.scene.mean() * TARGET_Y * exposure * gain / _light_needed_us()
    small = (255 * np.minimum(linear, 1) ** (1 / GAMMA)).astype(np.uint8)
    rows = np.arange(height) * small.shape[0] // height
    columns = np.arange(width) * small.shape[1] // width
    return small[rows][:, columns]
