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
    return seconds_of(samples, 740, 860)


def seconds_of_speech(samples):
    """Voiced speech is the only lasting sound under 700 Hz."""
    return seconds_of(samples, 60, 700)
