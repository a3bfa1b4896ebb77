"""The torch LED, switched by a transistor."""

from typing import Protocol

from hw.gpio import claiming


class Torch(Protocol):
    def shine(self, on: bool) -> None: ...

    def close(self) -> None: ...


class GpioTorch:
    def __init__(self, pin: int) -> None:
        import gpiozero

        with claiming("torch"):
            self._led = gpiozero.LED(pin)

    def shine(self, on: bool) -> None:
        self._led.value = on

    def close(self) -> None:
        self._led.off()
        self._led.close()


class NoTorch:
    """Stands in where there is no GPIO."""

    def shine(self, on: bool) -> None:
        pass

    def close(self) -> None:
        pass
