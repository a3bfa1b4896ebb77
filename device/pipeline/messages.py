"""The small messages between the pipeline and its workers. Every job gets one reply."""

from dataclasses import dataclass

from blade_core import Read, Region
from blade_core.feedback import Framing
from device.pipeline.slots import Ticket


@dataclass(frozen=True)
class Capture:
    """A job for the capture worker, answered by a `Ticket` or by `Ended`."""

    slot: int
    scan: int


@dataclass(frozen=True)
class Rest:
    """A job for the capture worker, answered by `Ready`."""


@dataclass(frozen=True)
class Located:
    """The localize worker's reply to a `Ticket`, and the decode worker's job."""

    ticket: Ticket
    regions: tuple[Region, ...]  # in the full stream's pixels
    framing: Framing | None


@dataclass(frozen=True)
class Examined:
    """The decode worker's reply."""

    ticket: Ticket
    read: Read | None


@dataclass(frozen=True)
class Ready:
    pass


@dataclass(frozen=True)
class Ended:
    scan: int


@dataclass(frozen=True)
class Failed:
    cause: str


Job = Capture | Rest | Ticket | Located
Reply = Ready | Ticket | Located | Examined | Ended | Failed
