"""Progress reports: as text that a screen reader can follow, or to a callback."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from enum import StrEnum

from device.data.storage.disk_space import DiskFullError, is_full_disk
from device.errors import BladeError
from device.sources.formats.lines import Progress

QUIET_FOR_S = 1.0  # before progress is shown, so that a quick refusal stays one line
CALL_EVERY_S = 0.5


class ImportStep(StrEnum):
    DOWNLOADING = "Downloading"
    WAITING = "Waiting for the server"
    IMPORTING = "Importing"


@dataclass(frozen=True)
class Advance:
    stage: ImportStep
    done: int  # bytes, or seconds of waiting
    total: int | None

    @property
    def percent(self) -> int | None:
        return min(100, 100 * self.done // self.total) if self.total else None


# Given a step, its total and the amount done, yields a function to call with each increment.
Meter = Callable[[ImportStep, int | None, int], AbstractContextManager[Progress]]


@contextmanager
def on_terminal(stage: ImportStep, total: int | None, done: int) -> Iterator[Progress]:
    from tqdm import tqdm

    share = "{percentage:.0f} %, {remaining} left" if total else "{n_fmt}B"
    with tqdm(
        desc=stage,
        total=total,
        initial=done,
        bar_format="{desc}: " + share,
        unit_scale=True,
        delay=QUIET_FOR_S,
        mininterval=1 if sys.stderr.isatty() else 5,
        miniters=1,
    ) as meter:
        yield meter.update


def calling(watcher: Callable[[Advance], object]) -> Meter:
    """A Meter that calls `watcher` at each step's start and end, and about twice a second."""

    def tell(advance: Advance) -> None:
        """Wraps the watcher's errors: if blamed on the file, they would get it deleted."""
        try:
            watcher(advance)
        except (OSError, ValueError, RuntimeError, EOFError) as error:
            failure = DiskFullError if is_full_disk(error) else BladeError
            raise failure(f"cannot report progress: {error}") from error

    @contextmanager
    def meter(stage: ImportStep, total: int | None, done: int) -> Iterator[Progress]:
        told_at = time.monotonic()

        def advance(more: int) -> None:
            nonlocal done, told_at
            done += more
            if time.monotonic() - told_at >= CALL_EVERY_S or (more and done == total):
                told_at = time.monotonic()
                tell(Advance(stage, done, total))

        tell(Advance(stage, done, total))
        yield advance

    return meter
