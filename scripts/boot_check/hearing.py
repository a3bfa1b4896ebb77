"""Tells from recorded audio whether a sentence was said.

eSpeak's samples differ each time that it says a sentence, so spectrograms are compared.
"""

import itertools

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from blade_core.image.arrays import Floats
from device.controller.effects import Cue
from device.output.cues import SOUNDS
from device.output.synthesis import synthesize
from hw.speaker import RATE
from hw.voice import Voice

STEP, WINDOW = RATE // 200, RATE // 40  # in samples: the spectrogram's hop and window
SILENT_BELOW = 0.002  # root mean square, of full scale
FAINT = 0.05  # A step below this share of the loudest one is too quiet to compare.
# In steps: the length of the pieces that are matched, and how far each may shift.
PIECE, SLACK = 20, 6
ALIKE = 0.85  # Another rendering scores above 0.9, and one wrong word below 0.8.
_BANDS = np.unique(np.geomspace(6, 200, 28).astype(int))  # in bins of 40 Hz
_BLOCK, _MIN_SOUND = RATE // 1000, 2 / 32768
_TICK_HZ, _TICK_STEPS = 1800, 10


def rendered(text: str, voice: str = "en", after: Cue | None = None) -> Floats:
    """Returns the audio of `text` as the scanner would say it, after a cue if one is given."""
    speech = synthesize(Voice(voice), text)
    return np.concatenate([SOUNDS[after], speech]) if after else speech


def likeness(heard: Floats, expected: Floats) -> float:
    """Returns how well `heard` contains `expected`, up to 1.

    Each tenth of a second of `expected` must be found, in order, and the worst match is the score.
    Silence is left out of both, so that a gap from a busy machine does not matter.
    """
    heard_frames, wanted_frames = _frames(_without_gaps(heard)), _frames(_without_gaps(expected))
    if len(heard_frames) < PIECE:
        return 0.0
    loudness = wanted_frames.std(axis=1)
    pairs = _spectra(wanted_frames) @ _spectra(heard_frames).T
    pairs[loudness < FAINT * loudness.max()] = 1.0  # too faint to have a shape
    pairs = np.pad(pairs, ((0, 0), (SLACK, SLACK)), mode="edge")
    places = pairs.shape[1] - PIECE + 1
    starts = [*range(0, len(pairs) - PIECE, PIECE), len(pairs) - PIECE]

    def fit(start: int) -> Floats:
        rows = [pairs[start + step, step : step + places] for step in range(PIECE)]
        return np.asarray(np.mean(rows, axis=0))

    best = fit(0)  # for each place where the latest piece may begin
    for earlier, start in itertools.pairwise(starts):
        moved = np.pad(best, (start - earlier + SLACK, SLACK), constant_values=0)
        best = np.minimum(
            sliding_window_view(moved, 2 * SLACK + 1).max(axis=1)[:places], fit(start)
        )
    return float(best.max())


def tick_times(heard: Floats) -> list[float]:
    """Returns the start of each tick, a short lone note at its pitch, in seconds."""
    frames = _frames(heard)
    is_loud = np.pad(frames.std(axis=1) > SILENT_BELOW, 1)
    edges = np.flatnonzero(np.diff(is_loud))
    times = []
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        pitch = _magnitudes(frames[start:end]).sum(axis=0).argmax() * RATE / WINDOW
        if end - start <= _TICK_STEPS and abs(pitch - _TICK_HZ) < 100:
            times.append(float(start * STEP / RATE))
    return times


def _frames(samples: Floats) -> Floats:
    return sliding_window_view(np.pad(samples, (0, WINDOW)), WINDOW)[::STEP]


def _magnitudes(frames: Floats) -> Floats:
    return np.asarray(np.abs(np.fft.rfft(frames * np.hanning(WINDOW))), np.float32)


def _without_gaps(samples: Floats) -> Floats:
    blocks = samples[: len(samples) // _BLOCK * _BLOCK].reshape(-1, _BLOCK)
    return np.asarray(blocks[np.abs(blocks).max(axis=1) > _MIN_SOUND]).ravel()


def _spectra(frames: Floats) -> Floats:
    """Returns each frame's band spectrum as a unit vector, so that volume does not matter."""
    power = np.add.reduceat(_magnitudes(frames)[:, : _BANDS[-1]] ** 2, _BANDS[:-1], axis=1)
    shapes = power**0.2
    shapes -= shapes.mean(axis=1, keepdims=True)
    return np.asarray(shapes / (np.linalg.norm(shapes, axis=1, keepdims=True) + 1e-9))
