"""Footage through the real processes and controller, on the footage's own clock."""

from collections.abc import Callable
from contextlib import closing

from device.catalog.store import Catalog
from device.controller.events import Pressed
from device.pipeline.processes import Pipeline
from device.pipeline.slots import Ticket
from device.scanner import Scanner
from device.sound.players import OfflinePlayer
from device.transcript import Transcript
from device.vibration import Vibration
from hw.buttons import Button
from hw.camera import Camera
from hw.motor import Motor

TICK_S = 0.01


def replay(
    open_footage: Callable[[], Camera],
    catalog: Catalog,
    player: OfflinePlayer,
    motor: Motor,
    transcript: Transcript,
    hold: bool = False,
) -> None:
    """Press Scan, play frames until the scan ends, and let the last words finish."""
    with closing(Pipeline(open_footage)) as pipeline:
        pipeline.wait_until_ready()
        scanner = Scanner(pipeline, player, Vibration(motor), catalog, transcript)
        scanner.handle(Pressed(Button.SCAN, hold))
        while scanner.state.scan:
            for reply, event in pipeline.process_one_frame():
                if isinstance(reply, Ticket):
                    pass_time(scanner, player, until=reply.taken_at)
                elif event:
                    scanner.handle(event)
    while scanner.busy or player.mixer.busy:
        pass_time(scanner, player, until=scanner.state.now + TICK_S)


def pass_time(scanner: Scanner, player: OfflinePlayer, until: float) -> None:
    while scanner.state.now < until:
        now = min(scanner.state.now + TICK_S, until)
        player.advance_to(now)
        scanner.advance_to(now)
