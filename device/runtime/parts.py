"""Open the daemon's hardware, and carry on without whatever is missing."""

import os
import threading
from collections.abc import Callable
from contextlib import ExitStack, closing

from device.controller.events import Charged, Event, FaultCleared, Faulted, Pressed
from device.data.faults import Fault
from device.data.settings import Pins, Settings
from device.output.mixer import Mixer
from device.output.players import LivePlayer
from device.output.vibration import Vibration
from device.runtime.pose_watcher import PoseWatcher
from device.scanner import Outputs
from hw import keyboard, portaudio
from hw.battery import open_battery
from hw.buttons import Button, GpioButtons
from hw.errors import HardwareError
from hw.motion import Lsm6ds
from hw.motor import GpioMotor, Motor, NoMotor
from hw.speaker import Speaker
from hw.torch import GpioTorch, NoTorch, Torch
from hw.voice import Voice

BATTERY_EVERY_S = 20.0

Post = Callable[[Event], None]


def open_player(stack: ExitStack, settings: Settings, post: Post) -> LivePlayer:
    def changed(cause: str | None) -> None:
        post(Faulted(Fault.SOUND, cause) if cause else FaultCleared(Fault.SOUND))

    def open_speaker() -> Speaker:
        try:
            return Speaker(settings.speaker)
        except HardwareError:
            portaudio.rescan()
            return Speaker(settings.speaker)

    voice = _open_voice(settings, post)
    player = LivePlayer(Mixer(settings.volume), voice, open_speaker, changed, post)
    return stack.enter_context(closing(player))


def _open_voice(settings: Settings, post: Post) -> Voice | None:
    try:
        return Voice(settings.voice_name, settings.speech_rate)
    except HardwareError as error:
        cause = str(error)
    try:
        voice = Voice(words_per_minute=settings.speech_rate)
    except HardwareError:
        post(Faulted(Fault.SOUND, cause))
        return None
    post(Faulted(Fault.SETTINGS, cause))
    return voice


def open_outputs(stack: ExitStack, settings: Settings, player: LivePlayer, post: Post) -> Outputs:
    return Outputs(
        player,
        Vibration(open_motor(stack, settings.pins, post)),
        open_torch(stack, settings.pins, post),
        open_pose_watcher(stack, settings.motion_axes, post),
    )


def watch_battery(stack: ExitStack, post: Post) -> None:
    try:
        battery = stack.enter_context(closing(open_battery()))
    except HardwareError:
        return  # The gauge is optional.
    closed = threading.Event()

    def watch() -> None:
        answering = True
        while not closed.is_set():
            try:
                post(Charged(battery.read()))
                answering = True
            except HardwareError as error:
                post(Charged(None))
                if answering:
                    post(Faulted(Fault.BATTERY, str(error)))
                answering = False
            closed.wait(BATTERY_EVERY_S)

    (thread := threading.Thread(target=watch, name="battery", daemon=True)).start()
    stack.callback(thread.join, 2)
    stack.callback(closed.set)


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


def open_buttons(stack: ExitStack, pins: Pins, post: Post) -> str:
    """Open the GPIO and keyboard buttons. Returns a line that says how to press them."""

    def on_press(button: Button, held: bool) -> None:
        post(Pressed(button, held))

    try:
        stack.enter_context(closing(GpioButtons(pins.buttons, on_press)))
    except HardwareError as error:
        _gpio_failed(error, Fault.BUTTONS, post)
    try:
        stack.enter_context(closing(keyboard.KeyboardButtons(0, on_press)))
    except HardwareError:
        return "Press buttons from another terminal with: blade press scan"
    return keyboard.HELP


def _gpio_failed(error: HardwareError, fault: Fault, post: Post) -> None:
    # The service names its back end. Without that this is a laptop, where no GPIO is no fault.
    if os.environ.get("GPIOZERO_PIN_FACTORY"):
        post(Faulted(fault, str(error)))
