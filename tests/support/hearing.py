import wave

import numpy as np

from hw.speaker import RATE

WINDOW = RATE // 20


def load_wav(path):
    with wave.open(str(path)) as wav:
        assert (wav.getnchannels(), wav.getsampwidth(), wav.getframerate()) == (1, 2, RATE)
        return np.frombuffer(wav.readframes(wav.getnframes()), np.int16) / 32768


def seconds_of(samples, low_hz, high_hz):
    """For how long most of the sound lies in a band."""
    windows = samples[: len(samples) // WINDOW * WINDOW].reshape(-1, WINDOW)
    power = np.abs(np.fft.rfft(windows * np.hanning(WINDOW))) ** 2
    hertz = np.fft.rfftfreq(WINDOW, 1 / RATE)
    in_band = power[:, (low_hz <= hertz) & (hertz <= high_hz)].sum(axis=1)
    audible = windows.std(axis=1) > 0.005
    return np.count_nonzero(audible & (in_band > 0.6 * power.sum(axis=1))) * WINDOW / RATE


def seconds_of_tone(samples):
    """Also while speech ducks it: the tone is a peak at 800 Hz that stands above its flanks."""
    windows = samples[: len(samples) // WINDOW * WINDOW].reshape(-1, WINDOW)
    levels = np.abs(np.fft.rfft(windows)) * 2 / WINDOW
    at = 800 * WINDOW // RATE
    flanks = np.maximum(
        levels[:, at - 5 : at - 2].max(axis=1), levels[:, at + 3 : at + 6].max(axis=1)
    )
    return np.count_nonzero((levels[:, at] > 0.005) & (levels[:, at] > 3 * flanks)) * WINDOW / RATE


def seconds_of_speech(samples):
    """Voiced speech is the only lasting sound under 700 Hz."""
    return seconds_of(samples, 60, 700)


def hum(hertz, loudness=0.01):
    """A take from a quiet microphone with an offset: room noise, half a second of voice, noise."""
    take = np.random.default_rng(0).normal(0.05, 0.0002, 2 * RATE)
    take[RATE : RATE * 3 // 2] += loudness * np.sin(np.arange(RATE // 2) * 2 * np.pi * hertz / RATE)
    return take.astype(np.float32)


def pitch_of(samples):
    return round(np.argmax(np.abs(np.fft.rfft(samples))) * RATE / len(samples), -1)
