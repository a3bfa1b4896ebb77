import math
import struct
from contextlib import closing

import numpy as np
import pytest
import smbus2

from device.controller.events import Faulted, Tilted
from device.data.faults import Fault
from device.runtime.pose import ImuPose
from device.runtime.pose_watcher import PoseWatcher
from hw.errors import HardwareError
from hw.motion import Lsm6ds, Motion
from tests.support.commands import wait_until

UPRIGHT = (0.0, 1.0, 0.0)


class FakeBus:
    """One LSM6DSOX at 0x6B. Its outputs mean something only in the documented set-up."""

    present = True

    def __init__(self, bus):
        self.registers = {0x0F: 0x6C, 0x10: 0, 0x11: 0, 0x12: 0x04}
        FakeBus.chip = self

    def read_byte_data(self, i2c_addr, register, force=None):
        self._address(i2c_addr)
        return self.registers[register]

    def write_byte_data(self, i2c_addr, register, value, force=None):
        self._address(i2c_addr)
        assert register in (0x10, 0x11, 0x12)
        self.registers[register] = value

    def read_i2c_block_data(self, i2c_addr, register, length, force=None):
        self._address(i2c_addr)
        assert [self.registers[each] for each in (0x10, 0x11, 0x12)] == [0x48, 0x44, 0x44]
        assert (register, length) == (0x22, 12)
        return list(struct.pack("<6h", 1000, -2000, 0, 0, 8197, -4098))

    def close(self):
        pass

    def _address(self, address):
        if address != 0x6B or not self.present:
            raise OSError(121, "Remote I/O error")


@pytest.fixture(autouse=True)
def _fake_bus(monkeypatch):
    for name in ("read_byte_data", "write_byte_data", "read_i2c_block_data"):
        real, fake = (getattr(each, name).__code__ for each in (smbus2.SMBus, FakeBus))
        assert real.co_varnames[: real.co_argcount] == fake.co_varnames[: fake.co_argcount]
    monkeypatch.setattr(smbus2, "SMBus", FakeBus)


def test_the_driver_reads_degrees_a_second_and_g():
    sensor = Lsm6ds()
    sensor.wake()
    motion = sensor.read()
    assert motion.spin == pytest.approx((17.5, -35, 0))
    assert motion.acceleration == pytest.approx((0, 1, -0.5), abs=1e-3)


def test_a_missing_sensor_is_a_clear_error(monkeypatch):
    monkeypatch.setattr(FakeBus, "present", False)
    with pytest.raises(HardwareError, match="no motion sensor"):
        Lsm6ds()


def test_the_watcher_reports_only_while_asked_and_survives_a_loose_wire():
    events = []
    with closing(PoseWatcher(Lsm6ds(), "+x+y+z", events.append)) as watcher:
        watcher.watch(True)
        wait_until(lambda: events)
        assert isinstance(events[0], Tilted)
        watcher.watch(False)
        wait_until(lambda: FakeBus.chip.registers[0x11] == 0)
        FakeBus.chip.present = False
        watcher.watch(True)
        wait_until(lambda: isinstance(events[-1], Faulted))
    assert events[-1].fault is Fault.MOTION


def hold(pose, seconds, spin=(0, 0, 0), acceleration=UPRIGHT):
    for _ in range(round(seconds * 100)):
        tilt = pose.update(Motion(spin, acceleration), 0.01)
    return tilt


def test_the_gyro_sees_a_turn_that_gravity_cannot():
    pose = ImuPose("+x+y+z")
    hold(pose, 0.5)
    hold(pose, 1, spin=(0, 20, 0))
    tilt = hold(pose, 3)
    assert (tilt.up, tilt.left) == pytest.approx((0, 20), abs=0.5)


def test_gyro_bias_is_learnt_while_resting_on_the_pack():
    tilt = hold(ImuPose("+x+y+z"), 10, spin=(2, -3, 1))
    assert (tilt.up, tilt.left) == pytest.approx((0, 0), abs=0.5)


def test_gravity_corrects_a_tilt_that_the_gyro_missed():
    pose = ImuPose("+x+y+z")
    hold(pose, 0.5)
    raised = math.radians(15)
    assert hold(pose, 5, acceleration=(0, math.cos(raised), -math.sin(raised))).up == pytest.approx(
        15, abs=0.5
    )


def test_the_chip_may_be_mounted_any_way_round():
    pose, pointing_down = ImuPose("+y-x+z"), np.array([0, 0, 1.0])
    hold(pose, 0.5, acceleration=pointing_down)
    assert hold(pose, 0.1, spin=(100, 0, 0), acceleration=2 * pointing_down).left == pytest.approx(
        -10, abs=0.5
    )
