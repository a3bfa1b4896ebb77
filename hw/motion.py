"""The IMU: an LSM6DS-family accelerometer and gyro on I2C."""

import struct
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Protocol

import smbus2

from hw.errors import HardwareError

ADDRESSES = (0x6A, 0x6B)
WHO_AM_I, ACCELEROMETER, GYRO, CONTROL, FIRST_OUTPUT = 0x0F, 0x10, 0x11, 0x12, 0x22
CHIPS = {0x69: "LSM6DS3", 0x6A: "LSM6DS3TR-C", 0x6C: "LSM6DSOX"}
AT_104_HZ_4_G, G_PER_COUNT = 0x48, 0.122e-3
AT_104_HZ_500_DPS, DPS_PER_COUNT = 0x44, 17.5e-3
WHOLE_SAMPLES_IN_ONE_READ = 0x44  # block data update, and address auto-increment
POWER_DOWN = 0x00
WAKING_S = 0.1  # The gyro's first samples after power-up are invalid.

Vector = tuple[float, float, float]


@dataclass(frozen=True)
class Motion:
    """One IMU sample, along the chip's own axes."""

    spin: Vector  # degrees a second
    acceleration: Vector  # g; at rest it points up


class MotionSensor(Protocol):
    def wake(self) -> None: ...

    def read(self) -> Motion: ...

    def rest(self) -> None: ...

    def close(self) -> None: ...


class Lsm6ds:
    def __init__(self, bus: int = 1) -> None:
        with _as_hardware_error("no motion sensor"):
            self._bus = smbus2.SMBus(bus)
        address = next(filter(self._is_known_chip, ADDRESSES), None)
        if address is None:
            self._bus.close()
            raise HardwareError(f"no motion sensor: none of {', '.join(CHIPS.values())} answers")
        self._address = address

    def wake(self) -> None:
        self._write(
            {
                CONTROL: WHOLE_SAMPLES_IN_ONE_READ,
                ACCELEROMETER: AT_104_HZ_4_G,
                GYRO: AT_104_HZ_500_DPS,
            }
        )
        time.sleep(WAKING_S)

    def read(self) -> Motion:
        with _as_hardware_error("the motion sensor failed"):
            block = self._bus.read_i2c_block_data(self._address, FIRST_OUTPUT, 12)
        gx, gy, gz, ax, ay, az = struct.unpack("<6h", bytes(block))
        return Motion(
            (gx * DPS_PER_COUNT, gy * DPS_PER_COUNT, gz * DPS_PER_COUNT),
            (ax * G_PER_COUNT, ay * G_PER_COUNT, az * G_PER_COUNT),
        )

    def rest(self) -> None:
        self._write({ACCELEROMETER: POWER_DOWN, GYRO: POWER_DOWN})

    def close(self) -> None:
        self._bus.close()

    def _is_known_chip(self, address: int) -> bool:
        try:
            return self._bus.read_byte_data(address, WHO_AM_I) in CHIPS
        except OSError:
            return False

    def _write(self, registers: dict[int, int]) -> None:
        with _as_hardware_error("the motion sensor failed"):
            for register, value in registers.items():
                self._bus.write_byte_data(self._address, register, value)


@contextmanager
def _as_hardware_error(what: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise HardwareError(f"{what}: {error.strerror}") from error
