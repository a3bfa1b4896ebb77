import errno
from unittest import mock

import pytest
import smbus2

from hw.battery import Charge, KernelBattery, Max17048
from hw.errors import HardwareError


@pytest.fixture
def registers(monkeypatch):
    """A MAX17048 on a bus that has smbus2's own signatures."""
    words = {0x08: b"\x00\x12", 0x04: b"\x4b\x40", 0x16: b"\xff\xc0"}

    def read(address, register, length):
        if address != 0x36 or register not in words:
            raise OSError(errno.EREMOTEIO, "Remote I/O error")
        return list(words[register][:length])

    bus = mock.create_autospec(smbus2.SMBus)
    bus.return_value.read_i2c_block_data.side_effect = read
    monkeypatch.setattr(smbus2, "SMBus", bus)
    return words


def test_the_gauge_is_read_big_endian_with_a_signed_rate(registers):
    gauge = Max17048()
    assert gauge.read() == Charge(75, charging=False)
    registers.update({0x04: b"\x66\x00", 0x16: b"\x00\x40"})
    assert gauge.read() == Charge(100, charging=True)
    registers.clear()
    with pytest.raises(HardwareError, match="does not answer"):
        gauge.read()


def test_another_chip_at_that_address_is_not_believed(registers):
    registers[0x08] = b"\xff\xff"
    with pytest.raises(HardwareError, match="no MAX17048"):
        Max17048()


def test_the_kernels_battery_and_not_a_headsets(tmp_path):
    def supply(name, **files):
        (tmp_path / name).mkdir()
        for file, text in files.items():
            (tmp_path / name / file).write_text(f"{text}\n")

    supply("AC", type="Mains")
    supply("a-headset", type="Battery", scope="Device", capacity=1)
    with pytest.raises(HardwareError):
        KernelBattery(tmp_path)
    supply("battery", type="Battery", capacity=42, status="Discharging")
    assert KernelBattery(tmp_path).read() == Charge(42, charging=False)
