"""Footage through the real processes and controller, on the footage's own clock."""

import itertools
from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path

from device.controller.events import Pressed
from device.data.settings import Settings
from device.output.players import OfflinePlayer
from device.output.transcript import Transcript
from device.output.vibration import Vibration
from device.pipeline.messages import DecodeResult, Located, OcrReply
from device.pipeline.runners.lockstep import LockstepPipeline
from device.pipeline.slots import FrameRef
from device.scanner import Outputs, Scanner
from device.storage_effects import StorageEffectHandler
from hw.buttons import Button
from hw.camera import Camera
from hw.motor import Motor

TICK_S = 0.01


def replay(
    open_footage: Callable[[], Camera],
    settings: Settings,
    storage: StorageEffectHandler,
    player: OfflinePlayer,
    motor: Motor,
    transcript: Transcript,
    *,
    presses: Sequence[Pressed] = (Pressed(Button.SCAN),),
    locator: str = "default",
    overlay: Path | None = None,
) -> None:
    """Make each press once all is quiet, and play frames for as long as its scan lasts."""
    with closing(
        LockstepPipeline(open_footage, settings.caution, locator, catalog=storage.folder)
    ) as pipeline:
        pipeline.wait_until_ready()
        outputs = Outputs(player, Vibration(motor))
        scanner = Scanner(settings, pipeline, outputs, storage, transcript)
        numbers = itertools.count(1)
        for press in presses:
            while scanner.state.is_speaking:
                pass_time(scanner, player, until=scanner.state.now + TICK_S)
            scanner.handle(press)
            began = scanner.state.now
            while scanner.state.scan:
                replies = _one_frame(pipeline, scanner, player, began)
                if overlay:
                    _draw(overlay / f"{next(numbers):05}.png", pipeline, replies, scanner)
    while scanner.busy or scanner.state.is_speaking or player.mixer.busy:
        pass_time(scanner, player, until=scanner.state.now + TICK_S)


def _one_frame(
    pipeline: LockstepPipeline, scanner: Scanner, player: OfflinePlayer, began: float
) -> list[object]:
    replies = []
    for reply, event in pipeline.answers_to_one_frame():
        replies.append(reply)
        if isinstance(reply, FrameRef):
            pass_time(scanner, player, until=began + reply.taken_at)
        elif event:
            scanner.handle(event)
    return replies


def pass_time(scanner: Scanner, player: OfflinePlayer, until: float) -> None:
    while scanner.state.now < until:
        now = min(scanner.state.now + TICK_S, until)
        player.advance_to(now)
        scanner.advance_to(now)


def _draw(path: Path, pipeline: LockstepPipeline, replies: list[object], scanner: Scanner) -> None:
    from device.replay.overlay import draw_frame, save_overlay

    if not any(isinstance(reply, Located) for reply in replies):  # The footage has ended.
        for last in (reply for reply in replies if isinstance(reply, OcrReply)):
            save_overlay(path, pipeline.slots.full(last.frame_ref), (), (), (), "", last.lines)
    for located in (reply for reply in replies if isinstance(reply, Located)):
        examined = next(
            (r for r in replies if isinstance(r, DecodeResult)), DecodeResult(located.frame_ref)
        )
        said = scanner.state.scan.steering.said if scanner.state.scan else None
        lines = [line for each in replies if isinstance(each, OcrReply) for line in each.lines]
        draw_frame(
            path, pipeline.slots.full(located.frame_ref), located, examined, said or "", lines
        )
