"""Raspberry Pi camera modules, through picamera2."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from hw.camera import Frame, Gray, Lens, Window
from hw.errors import HardwareError

FRAME_US = 33_333  # 30 frames a second
STALL_S = 2.0  # libcamera itself gives up after one second without frames
HELD_EXPOSURE_US = 3_000  # A hand moving at 10 cm/s smears one bar in 3.3 ms.
MAX_EXPOSURE_US = 4_000  # Beyond this, automatic exposure gives way to HELD_EXPOSURE_US.
SETTLING_FRAMES = 10  # A control takes several frames to show in the metadata.
MANUAL, CONTINUOUS, FAST = 0, 2, 1  # libcamera's AfMode, AfMode and AfSpeed
# Macro ends at 33 cm, or 25 on the wide lens, so it cannot follow a barcode at arm's length.
MACRO_RANGE, FULL_RANGE = 1, 2
MIN_WINDOW = 0.1  # of the view; focus statistics come on a coarse grid


@dataclass(frozen=True)
class Module:
    """A sensor's binned mode that keeps the whole field of view."""

    full: tuple[int, int]
    reduced: tuple[int, int]
    lens: Lens


MODULES = {
    "imx708": Module((2304, 1296), (768, 432), Lens(1693, 0.10)),
    "imx708_wide": Module((2304, 1296), (768, 432), Lens(982, 0.05)),
    "imx219": Module((1640, 1232), (768, 576), Lens(1357, 0.10)),
}


class PiCamera:
    def __init__(self) -> None:
        try:
            import picamera2
        except (ImportError, ValueError) as error:  # ValueError: built against another numpy
            raise HardwareError(
                f"no Pi camera: picamera2 does not load ({error}); try --camera 0 for a webcam"
            ) from error
        try:
            self._camera = picamera2.Picamera2()
        except (IndexError, RuntimeError) as error:
            raise HardwareError("no Pi camera found, or it is in use; check its cable") from error
        self._mapped_array = picamera2.MappedArray
        self._running = False
        self._focus: Window | None = None
        self._exposure_held = True
        self._settling = 0
        try:
            self._configure()
        except (RuntimeError, OSError, HardwareError) as error:
            self._camera.close()
            raise HardwareError(f"cannot set up the Pi camera: {error}") from error

    @contextmanager
    def frame(self) -> Iterator[Frame]:
        if not self._running:
            self._set_controls(_lens_controls(self._focus))
            self._hold_exposure(self._exposure_held)
            self._camera.start()
            self._running = True
        try:
            request = self._camera.capture_request(wait=STALL_S)
        except TimeoutError as error:
            self._camera.cancel_all_and_flush()  # or stop() would wait behind the lost job
            raise HardwareError("the Pi camera stopped sending frames; check its cable") from error
        try:
            metadata = request.get_metadata()
            self._cap_exposure(metadata)
            with (
                self._mapped_array(request, "main", write=False) as full,
                self._mapped_array(request, "lores", write=False) as reduced,
            ):
                yield Frame(
                    self._luma(full.array, "main"),
                    time.monotonic(),
                    self._luma(reduced.array, "lores"),
                    self._module.lens,
                    metadata.get("Lux"),
                    metadata["AnalogueGain"] * metadata.get("DigitalGain", 1.0),
                )
        finally:
            request.release()

    def focus_on(self, window: Window | None) -> None:
        if _alike(window, self._focus):
            return
        self._focus = window
        self._set_controls(_lens_controls(window))
        if window is None:
            self._set_controls({"AfMetering": 0})
            return
        left, top, width, height = self._camera.camera_properties["ScalerCropMaximum"]
        wide, high = (min(max(share, MIN_WINDOW), 1.0) for share in (window.width, window.height))
        x, y = (
            min(max(window.x - wide / 2, 0.0), 1 - wide),
            min(max(window.y - high / 2, 0.0), 1 - high),
        )
        box = left + int(x * width), top + int(y * height), int(wide * width), int(high * height)
        self._set_controls({"AfMetering": 1, "AfWindows": [box]})

    def rest(self) -> None:
        if self._running:
            self._camera.stop()
            self._running = False

    def close(self) -> None:
        self._camera.close()

    def _configure(self) -> None:
        model = self._camera.camera_properties["Model"]
        if (module := MODULES.get(model.removesuffix("_noir"))) is None:
            raise HardwareError(f"its sensor is {model}, not one of {', '.join(MODULES)}")
        self._module = module
        self._camera.configure(
            self._camera.create_preview_configuration(
                main={"size": module.full, "format": "YUV420"},
                lores={"size": module.reduced, "format": "YUV420"},
                # Without this, libcamera could choose a cropped sensor mode.
                sensor={"output_size": module.full, "bit_depth": 10},
                controls={"FrameDurationLimits": (FRAME_US, FRAME_US)},
                buffer_count=4,
                queue=False,
            )
        )
        self._streams = self._camera.camera_configuration()
        self._controls = self._camera.camera_controls

    def _luma(self, yuv420: Gray, stream: str) -> Gray:
        width, height = self._streams[stream]["size"]
        return yuv420[:height, :width]

    def _set_controls(self, controls: dict[str, Any]) -> None:
        # Fixed-focus modules list no focus controls, and setting an unlisted one raises.
        self._camera.set_controls({k: v for k, v in controls.items() if k in self._controls})

    def _cap_exposure(self, metadata: dict[str, Any]) -> None:
        """Hold a short exposure and let the gain follow, except in light too bright for that."""
        if self._settling:
            self._settling -= 1
        elif self._exposure_held:
            if metadata["AnalogueGain"] <= 1.05 * self._controls["AnalogueGain"][0]:
                self._hold_exposure(False)
        elif metadata["ExposureTime"] > MAX_EXPOSURE_US:
            self._hold_exposure(True)

    def _hold_exposure(self, held: bool) -> None:
        self._set_controls({"ExposureTime": HELD_EXPOSURE_US if held else 0})  # 0 is automatic
        self._exposure_held, self._settling = held, SETTLING_FRAMES


def _lens_controls(window: Window | None) -> dict[str, float]:
    if window and window.guess_m:
        return {"AfMode": MANUAL, "LensPosition": 1 / window.guess_m}
    reach = MACRO_RANGE if window and window.in_hand else FULL_RANGE
    return {"AfMode": CONTINUOUS, "AfRange": reach, "AfSpeed": FAST}


def _alike(a: Window | None, b: Window | None) -> bool:
    """Whether two windows differ by no more than hand tremor, which should not move the focus."""
    if a is None or b is None:
        return a is b
    if (a.in_hand, a.guess_m) != (b.in_hand, b.guess_m):
        return False
    return max(abs(a.x - b.x), abs(a.y - b.y), abs(a.width - b.width)) < MIN_WINDOW / 3
