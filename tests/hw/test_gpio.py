"""gpiozero's real lgpio back end, on each board."""

import json
import os
from contextlib import closing
from pathlib import Path

import pytest

from hw.buttons import Button, GpioButtons
from hw.errors import HardwareError
from hw.motor import GpioMotor
from hw.torch import GpioTorch
from tests.support.commands import blade_here
from tests.support.fakes import lgpio
from tests.support.fakes.boards import BOARDS


@pytest.fixture
def locked_folder(board, tmp_path, monkeypatch):
    (folder := tmp_path / "locked").mkdir(0o555)
    monkeypatch.chdir(folder)
    return folder


@pytest.mark.parametrize("older_gpiozero", [False, True])
@pytest.mark.parametrize("name", BOARDS)
def test_buttons_motor_and_torch_are_on_the_headers_chip(board, name, older_gpiozero):
    header, presses = board.be(name), []
    if older_gpiozero:
        board.take_bookworms_gpiozero()
    with (
        closing(GpioButtons({Button.SCAN: 17}, lambda *press: presses.append(press))),
        closing(GpioMotor(13)) as motor,
        closing(GpioTorch(12)) as torch,
    ):
        lgpio.set_button(header.lines[17], down=True)
        lgpio.set_button(header.lines[17], down=False)
        motor.drive(0.5)
        torch.shine(True)
        assert (header.lines[13].driven[-1], header.lines[12].driven[-1]) == (0.5, 1)
    assert presses == [(Button.SCAN, False)]
    assert (header.lines[13].driven[-1], header.lines[12].driven[-1]) == (0, 0)
    assert list(lgpio.handles.values()) == [header]


def test_no_other_chip_is_driven_when_the_headers_is_out_of_reach(board):
    board.be("Pi 5, first kernels").permitted = False
    with pytest.raises(HardwareError, match=r"motor.*gpiochip4 cannot be opened"):
        GpioMotor(13)
    assert not lgpio.handles


def test_a_pin_that_the_kernel_holds_is_a_clear_error(board):
    board.be("Pi 4").lines[25].owner = -1
    with pytest.raises(HardwareError, match=r"torch.*GPIO busy"):
        GpioTorch(25)


def test_a_back_end_chosen_by_name_is_respected(board, monkeypatch):
    board.be("Pi 4")
    monkeypatch.setenv("GPIOZERO_PIN_FACTORY", "mock")
    GpioTorch(12).close()
    assert not lgpio.handles


def test_outputs_off_works_in_a_folder_that_cannot_be_written(board, locked_folder):
    header = board.be("Pi 4")
    assert blade_here("outputs-off").returncode == 0
    assert (header.lines[13].driven[-1], header.lines[12].driven[-1]) == (0, 0)
    assert Path.cwd() == locked_folder


def test_the_doctor_works_in_a_folder_that_cannot_be_written(board, locked_folder, monkeypatch):
    board.be("Pi 4")
    monkeypatch.delenv("GPIOZERO_PIN_FACTORY")  # as at a login
    for slow in "_vision", "_print":
        monkeypatch.setattr(f"device.runtime.doctor.{slow}", str)
    findings = map(json.loads, blade_here("doctor", "--json").stdout.splitlines())
    assert {"buttons", "motor", "torch"} <= {each["part"] for each in findings if each["ok"]}


def test_no_pipe_is_left_in_the_users_folder(board, tmp_path):
    board.be("Pi 4")
    before = set(tmp_path.iterdir())
    GpioTorch(12).close()
    assert set(tmp_path.iterdir()) == before


def test_a_folder_that_cannot_be_entered_again_does_no_harm(board, tmp_path, monkeypatch):
    """As when a user runs a command as `blade` from a private home folder."""
    header, chdir = board.be("Pi 4"), os.chdir

    def refuse_home(folder):
        if Path(folder) == tmp_path:
            raise PermissionError(13, "Permission denied")
        chdir(folder)

    with monkeypatch.context() as patch:
        patch.setattr(os, "chdir", refuse_home)
        GpioTorch(12).close()
    assert header.lines[12].driven
    assert Path.cwd().is_dir()
