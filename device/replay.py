"""Footage through the real processes and controller, on the footage's own clock."""

from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from device.catalog.store import Catalog
from device.controller.events import Pressed
from device.keeper import Keeper
from device.pipeline.messages import Examined, Located, Reply
from device.pipeline.processes import Pipeline
from device.pipeline.slots import Ticket
from device.scanner import Outputs, Scanner
from device.settings import Settings
from device.sound.players import OfflinePlayer
from device.transcript import Transcript
from device.vibration import Vibration
from hw.buttons import Button
from hw.camera import Camera
from hw.motor import Motor

TICK_S = 0.01


def replay(
    open_footage: Callable[[], Camera],
    settings: Settings,
    catalog: Catalog,
    player: OfflinePlayer,
    motor: Motor,
    transcript: Transcript,
    *,
    hold: bool = False,
    locator: str = "default",
    overlay: Path | None = None,
) -> None:
    """Press Scan, play frames until the scan ends, and let the last words finish."""
    with closing(Pipeline(open_footage, settings.caution, locator)) as pipeline:
        pipeline.wait_until_ready()
        outputs = Outputs(player, Vibration(motor))
        scanner = Scanner(settings, pipeline, outputs, Keeper(catalog), transcript)
        scanner.handle(Pressed(Button.SCAN, hold))
        frames = 0
        while scanner.state.scan:
            replies = []
            for reply, event in pipeline.process_one_frame():
                replies.append(reply)
                if isinstance(reply, Ticket):
                    pass_time(scanner, player, until=reply.taken_at)
                elif event:
                    scanner.handle(event)
            frames += 1
            if overlay:
                _draw(overlay / f"{frames:05}.png", pipeline, replies, scanner)
    while scanner.busy or player.mixer.busy:
        pass_time(scanner, player, until=scanner.state.now + TICK_S)


def pass_time(scanner: Scanner, player: OfflinePlayer, until: float) -> None:
    while scanner.state.now < until:
        now = min(scanner.state.now + TICK_S, until)
        player.advance_to(now)
        scanner.advance_to(now)


def _draw(path: Path, pipeline: Pipeline, replies: list[Reply], scanner: Scanner) -> None:
    from device.overlay import save_overlay

    for located in (reply for reply in replies if isinstance(reply, Located)):
        examined = next((r for r in replies if isinstance(r, Examined)), Examined(located.ticket))
        said = scanner.state.scan.steering.said if scanner.state.scan else None
        gray, reads = pipeline.slots.full(located.ticket), [examined.read] if examined.read else []
        save_overlay(path, gray, located.candidates, examined.scanlines, reads, said or "")
