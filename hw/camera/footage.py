"""Stand-ins for a camera: videos, image folders, or anything else that yields frames."""

import itertools
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path

import cv2

from hw.camera import Camera, EndOfFootage, Frame, Window
from hw.camera.opencv import open_capture, read_gray
from hw.camera.stills import SUFFIXES, images_in, load_image
from hw.errors import HardwareError

DEFAULT_FPS = 30.0
_TEXT_CODEC = cv2.VideoWriter.fourcc(*"ansi")  # FFmpeg opens a text file as ANSI art.


class Footage:
    """A camera that gives frames as fast as they are asked for. `rest` rewinds it."""

    def __init__(self, play: Callable[[], Iterator[Frame]]) -> None:
        self._play = play
        frames = play()
        # Taking one frame now reports a bad file at the start, not at the first press.
        self._frames: Iterator[Frame] = itertools.chain([next(frames)], frames)
        self._rewound = True

    @contextmanager
    def frame(self) -> Iterator[Frame]:
        self._rewound = False
        if (frame := next(self._frames, None)) is None:
            raise EndOfFootage
        yield frame

    def focus_on(self, window: Window | None) -> None:
        pass

    def rest(self) -> None:
        if not self._rewound:
            self._frames, self._rewound = self._play(), True

    def close(self) -> None:
        self._frames = iter(())


class Looping:
    """Footage at its true speed, over and over, like a live camera."""

    def __init__(self, footage: Camera) -> None:
        self._footage = footage
        self._started: float | None = None

    @contextmanager
    def frame(self) -> Iterator[Frame]:
        with ExitStack() as stack:
            try:
                frame = stack.enter_context(self._footage.frame())
            except EndOfFootage:
                self._footage.rest()
                self._started = time.monotonic() + 1 / DEFAULT_FPS
                frame = stack.enter_context(self._footage.frame())
            self._started = self._started or time.monotonic()
            time.sleep(max(0.0, self._started + frame.taken_at - time.monotonic()))
            yield replace(frame, taken_at=time.monotonic())

    def focus_on(self, window: Window | None) -> None:
        pass

    def rest(self) -> None:
        self._footage.rest()
        self._started = None

    def close(self) -> None:
        self._footage.close()


def frames_of(path: Path, fps: float | None) -> Iterator[Frame]:
    """At least one frame, timed from 0. `fps` overrides a video's own rate."""
    if not path.exists():
        raise HardwareError(f"cannot read {path}: No such file or directory")
    if path.is_dir() or path.suffix.lower() in SUFFIXES:
        for index, image in enumerate(images_in(path) if path.is_dir() else [path]):
            yield Frame(load_image(image), index / (fps or DEFAULT_FPS))
    else:
        yield from _video_frames(path, fps)


def _video_frames(path: Path, fps: float | None) -> Iterator[Frame]:
    capture = open_capture(str(path.resolve()), cv2.CAP_FFMPEG)
    try:
        own_rate = capture.get(cv2.CAP_PROP_FPS)
        fps = fps or (own_rate if 0.1 <= own_rate <= 1000 else DEFAULT_FPS)
        count = 0
        is_text = capture.get(cv2.CAP_PROP_FOURCC) == _TEXT_CODEC
        while not is_text and (gray := read_gray(capture)) is not None:
            yield Frame(gray, count / fps)
            count += 1
        if count == 0:
            raise HardwareError(f"cannot read {path}: it is damaged, or not a video")
        # Containers only estimate their length, so only a gross shortfall counts.
        promised = int(capture.get(cv2.CAP_PROP_FRAME_COUNT))
        if count < 0.75 * promised and path.suffix.lower() in (".avi", ".mp4", ".mov"):
            raise HardwareError(f"cannot read {path}: it breaks off at frame {count} of {promised}")
    finally:
        capture.release()
