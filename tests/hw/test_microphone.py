import subprocess
import sys

import numpy as np
import soxr

from tests.support.hearing import hum, pitch_of

# ALSA reads its configuration once, so each case needs a process of its own.
RECORD = """
import sys, time, numpy, soxr
from hw.microphone import Microphone
microphone = Microphone(*sys.argv[2:])
microphone.start()
time.sleep(1)
samples, rate = microphone.stop()
numpy.save(sys.argv[1], soxr.resample(samples, rate, 48000))
"""
FROM_A_FILE = 'pcm.!default {{ type file slave.pcm null file /dev/null infile "{}" }}'


def record(tmp_path, *device):
    command = [sys.executable, "-c", RECORD, tmp_path / "take.npy", *device]
    return subprocess.run(command, capture_output=True, text=True)


def test_a_microphone_wired_to_the_right_channel_is_heard_through_alsa(tmp_path):
    right = soxr.resample(np.tile(hum(300), 10), 48_000, 44_100)  # PortAudio's default rate
    np.column_stack([0 * right, right]).tofile(tmp_path / "air.raw")
    (tmp_path / ".asoundrc").write_text(FROM_A_FILE.format(tmp_path / "air.raw"))
    assert record(tmp_path).stderr == ""
    take = np.load(tmp_path / "take.npy")
    assert pitch_of(take - take.mean()) == 300


def test_a_microphone_that_is_not_there(tmp_path):
    assert "HardwareError: no microphone" in record(tmp_path, "Unplugged").stderr
