"""Open the daemon's hardware, and carry on without whatever is missing."""

import logging
import os
from collections.abc import Callable
from contextlib import ExitStack, closing

from device.controller.events import Event, Fault, Faulted, Pressed
from device.motion.watcher import PoseWatcher
from device.settings import Pins, Settings
from device.sound.mixer import Mixer
from device.sound.players import LivePlayer
from hw import keyboard
from hw.buttons import Button, GpioButtons
from hw.errors import HardwareError
from hw.motion import Lsm6ds
from hw.motor import GpioMotor, Motor, NoMotor
from hw.speaker import Speaker
from hw.torch import GpioTorch, NoTorch, Torch
from hw.voice import Voice

log = logging.getLogger(__name__)
Post = Callable[[Event], None]


def open_player(stack: ExitStack, settings: Settings, post: Post) -> LivePlayer:
    def failed(cause: object) -> None:
        post(Faulted(Fault.SOUND, str(cause)))

    voice = speaker = None
    try:
        speaker = stack.enter_context(closing(Speaker(settings.speaker)))
        voice = Voice(settings.voice, settings.speech_rate)
    except HardwareError as error:
        failed(error)
    return stack.enter_context(closing(LivePlayer(Mixer(settings.volume), voice, speaker, failed)))


def open_motor(stack: ExitStack, pins: Pins, post: Post) -> Motor:
    try:
        return stack.enter_context(closing(GpioMotor(pins.motor)))
    except HardwareError as error:
        _gpio_failed(error, Fault.MOTOR, post)
        return NoMotor()


def open_torch(stack: ExitStack, pins: Pins, post: Post) -> Torch:
    try:
        return stack.enter_context(closing(GpioTorch(pins.torch)))
    except HardwareError as error:
        _gpio_failed(error, Fault.TORCH, post)
        return NoTorch()


def open_pose_watcher(stack: ExitStack, axes: str, post: Post) -> Callable[[bool], None] | None:
    try:
        sensor = stack.enter_context(closing(Lsm6ds()))
    except HardwareError:
        return None  # The sensor is optional.
    return stack.enter_context(closing(PoseWatcher(sensor, axes, post))).watch


def open_buttons(stack: ExitStack, pins: Pins, post: Post) -> None:
    def on_press(button: Button, held: bool) -> None:
        post(Pressed(button, held))

    wiring = {Button.SCAN: pins.scan, Button.INFO: pins.info, Button.MODE: pins.mode}
    try:
        stack.enter_context(closing(GpioButtons(wiring, on_press)))
    except HardwareError as error:
        _gpio_failed(error, Fault.BUTTONS, post)
    try:
        stack.enter_context(closing(keyboard.KeyboardButtons(0, on_press)))
        log.info(keyboard.HELP)
    except HardwareError:
        log.info("Press buttons from another terminal with: blade press scan")


def _gpio_failed(error: HardwareError, fault: Fault, post: Post) -> None:
    # The service names its back end. Without that this is a laptop, where no GPIO is no fault.
    if os.environ.get("GPIOZERO_PIN_FACTORY"):
        post(Faulted(fault, str(error)))
