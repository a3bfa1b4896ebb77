"""Voice label audio: from a microphone recording to a WAV file, and back to samples."""

import io
import wave

import numpy as np
import soxr

from blade_core.image.arrays import Floats
from hw.speaker import RATE

STORED_RATE = 16_000  # Hz
WINDOW = STORED_RATE // 50  # samples: 20 ms
MARGIN = 8  # windows kept on each side of the speech
MIN_SPEECH_WINDOWS = 6  # windows; a button's click is shorter
# Bounds on the speech threshold, as RMS of full scale. I2S microphones are very quiet.
MIN_THRESHOLD, MAX_THRESHOLD = 0.0007, 0.03
NOISE_FACTOR = 3  # Speech is this many times the noise floor (the 10th percentile of RMS).
PEAK = 0.9  # of full scale, after normalising


def wav_of(samples: Floats, rate: int) -> bytes | None:
    """A WAV of the speech in a recording, trimmed and normalised. None if nothing was said."""
    samples = np.nan_to_num(samples).clip(-1, 1)
    sound = np.asarray(soxr.resample(samples - samples.mean(), rate, STORED_RATE), np.float32)
    windows = sound[: len(sound) // WINDOW * WINDOW].reshape(-1, WINDOW)
    if len(windows) < MIN_SPEECH_WINDOWS:
        return None
    levels = windows.std(axis=1)
    threshold = np.clip(NOISE_FACTOR * np.percentile(levels, 10), MIN_THRESHOLD, MAX_THRESHOLD)
    loud = np.flatnonzero(levels > threshold)
    if len(loud) < MIN_SPEECH_WINDOWS:
        return None
    speech = windows[max(0, loud[0] - MARGIN) : loud[-1] + MARGIN + 1].ravel()
    gain = PEAK / np.percentile(np.abs(windows[loud]), 99.5)  # A click must not set the level.
    fade = np.minimum(1, np.minimum(np.arange(len(speech)), np.arange(len(speech))[::-1]) / WINDOW)
    file = io.BytesIO()
    with wave.open(file, "wb") as wav:
        wav.setparams((1, 2, STORED_RATE, 0, "NONE", ""))
        wav.writeframes((np.clip(speech * gain * fade, -1, 1) * 32767).astype("<i2").tobytes())
    return file.getvalue()


def frames_of(label: bytes) -> bytes:
    """The label's 16-bit PCM data. Raises ValueError if the WAV is damaged."""
    try:
        with wave.open(io.BytesIO(label)) as wav:
            shape = wav.getnchannels(), wav.getsampwidth(), wav.getframerate()
            frames: bytes = wav.readframes(wav.getnframes())
    except (wave.Error, EOFError) as error:
        raise ValueError(f"it is not a WAV file: {error}") from error
    if shape != (1, 2, STORED_RATE) or not frames:
        raise ValueError(f"it is empty, or not mono 16-bit sound at {STORED_RATE} Hz")
    return frames


def samples_of(label: bytes) -> Floats:
    """The label's samples, resampled to the speaker's rate."""
    samples = np.frombuffer(frames_of(label), "<i2").astype(np.float32) / 32768
    return np.asarray(soxr.resample(samples, STORED_RATE, RATE), np.float32)


def seconds_of(label: bytes) -> float:
    return len(label) / 2 / STORED_RATE
