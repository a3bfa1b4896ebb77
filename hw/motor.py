"""The haptic (vibration) motor, switched by a transistor on a PWM pin."""

from typing import Protocol

from hw.gpio import claiming

PWM_HZ = 200


class Motor(Protocol):
    def drive(self, power: float) -> None:
        """Run at `power`, from 0 to 1, until told otherwise."""

    def close(self) -> None: ...


class GpioMotor:
    def __init__(self, pin: int) -> None:
        import gpiozero

        with claiming("motor"):
            self._output = gpiozero.PWMOutputDevice(pin, frequency=PWM_HZ)

    def drive(self, power: float) -> None:
        self._output.value = power

    def close(self) -> None:
        self._output.off()
        self._output.close()


class NoMotor:
    """Stands in where there is no GPIO."""

    def drive(self, power: float) -> None:
        pass

    def close(self) -> None:
        pass
