"""A USB or I2S microphone through PortAudio. It is open only while a label is recorded."""

from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from hw import portaudio
from hw.errors import HardwareError

MAX_RECORDING_S = 15
AudioClip = tuple[NDArray[np.float32], int]  # samples from -1 to 1, and their rate


class Recorder(Protocol):
    def start(self) -> None: ...

    def stop(self) -> AudioClip: ...


class Microphone:
    """Records at the device's own rate, because many USB microphones offer only one."""

    def __init__(self, device: str | None = None) -> None:
        self._device = device
        self._stream: Any = None
        self._blocks: list[NDArray[np.float32]] = []
        self._rate = self._samples_left = 0

    def start(self) -> None:
        sounddevice = portaudio.library("microphone")
        self.close()
        try:
            with portaudio.LOCK:
                about = sounddevice.query_devices(self._device, "input")
                self._rate, self._blocks = round(about["default_samplerate"]), []
                self._samples_left = MAX_RECORDING_S * self._rate
                self._stream = sounddevice.InputStream(
                    self._rate,
                    device=self._device,
                    channels=min(2, about["max_input_channels"]),
                    dtype="float32",
                    callback=self._keep,
                )
                portaudio.open_streams.add(self)
                self._stream.start()
        except (ValueError, sounddevice.PortAudioError) as error:
            self.close()
            cause = str(error).splitlines()[0] if self._device else "none can be opened"
            raise HardwareError(f"no microphone: {cause}") from error

    def stop(self) -> AudioClip:
        self.close()
        blocks, self._blocks = self._blocks, []
        if not blocks:
            raise HardwareError("the microphone delivered no sound")
        channels = np.concatenate(blocks)
        # An I2S microphone fills one channel of two, chosen by how it is wired.
        return channels[:, np.argmax(channels.std(axis=0))], self._rate

    def close(self) -> None:
        if stream := self._stream:
            self._stream = None
            stream.stop()
            stream.close()
            portaudio.open_streams.discard(self)

    def _keep(self, block: NDArray[np.float32], frames: int, _time: Any, _status: Any) -> None:
        self._blocks.append(block.copy())
        self._samples_left -= frames
        if self._samples_left <= 0:
            raise portaudio.library("microphone").CallbackStop


class NoMicrophone:
    def start(self) -> None:
        raise HardwareError("no microphone")

    def stop(self) -> AudioClip:
        raise HardwareError("no microphone")
