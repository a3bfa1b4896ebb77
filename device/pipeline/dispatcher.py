"""Decides which frame each stage works on next. No processes here, so it is easy to test.

The newest frame wins, so nothing queues up. A slot is handed to the camera only while no job
refers to it, so it is never overwritten while it is read, and no lock is needed.
"""

from collections.abc import Container

from blade_core.msi.symbol import Rules
from device.controller.events import Decoded, Event, FootageEnded, Sighted
from device.pipeline.messages import Capture, Ended, Examined, Job, Located, Ping, Reply, Rest
from device.pipeline.slots import SLOTS, Ticket
from hw.camera import Window

HOLD_FOCUS_S = 1.0  # Hunting for focus can itself hide the barcode for a moment.
CAPTURE, LOCALIZE, DECODE = "capture", "localize", "decode"
STAGES = CAPTURE, LOCALIZE, DECODE


class Dispatcher:
    def __init__(self) -> None:
        self._scan = 0  # Work from an earlier scan could name an earlier product.
        self._scanning = False
        self._msi: Rules | None = None
        self._focus: Window | None = None
        self._focus_until = 0.0
        self._waiting: dict[str, Job] = {}
        self._working: dict[str, Job] = {}

    @property
    def idle(self) -> bool:
        return not self._waiting and not self._working

    def start_scan(self, msi: Rules | None = None) -> None:
        self._scanning, self._msi = True, msi

    def rest(self) -> None:
        self._scan += 1
        self._scanning = False
        self._focus = None
        self._waiting = {CAPTURE: Rest()}

    def ping(self) -> None:
        """Give each stage with no work a job, so that a hang shows even while it is idle."""
        for stage in set(STAGES) - {*self._waiting, *self._working}:
            if not (stage == CAPTURE and self._scanning):
                self._waiting[stage] = Ping()

    def start_afresh(self, lost: str) -> None:
        """A stage was lost with its job. The scan goes on, but from no earlier frame."""
        self._working.pop(lost, None)
        self._scan += 1
        self._waiting = {} if self._scanning else {CAPTURE: Rest()}

    def next_jobs(self, capture: bool, stages: Container[str] = STAGES) -> dict[str, Job]:
        """Jobs for those `stages` that are free, including a new frame if `capture` is set."""
        if capture and self._scanning and CAPTURE not in self._waiting | self._working:
            self._waiting[CAPTURE] = Capture(self._free_slot(), self._scan, self._focus, self._msi)
        free = [stage for stage in self._waiting if stage in stages and stage not in self._working]
        jobs = {stage: self._waiting.pop(stage) for stage in free}
        self._working |= jobs
        return jobs

    def finish(self, stage: str, reply: Reply) -> Event | None:
        """Pass a reply on to the next stage, and tell what the controller should hear of it."""
        del self._working[stage]
        match reply:
            case Ticket() if reply.scan == self._scan:
                self._waiting[LOCALIZE] = reply
            case Located() if reply.ticket.scan == self._scan:
                self._waiting[DECODE] = reply  # even with no stripes: it may show a square code
                self._aim_focus(reply)
                return Sighted(reply.sighting, reply.light)
            case Examined(ticket, read, track) if read and ticket.scan == self._scan:
                return Decoded(read, track)
            case Ended(scan) if scan == self._scan:
                self._scanning = False
                return FootageEnded()
        return None

    def _aim_focus(self, located: Located) -> None:
        ticket = located.ticket
        if located.sighting and located.aim:
            (x, y), (rows, columns) = located.aim.centre, ticket.full_shape
            side = 0.7 * located.aim.length  # lies mostly on the label at any angle
            self._focus = Window(x / columns, y / rows, side / columns, side / rows)
            self._focus_until = ticket.taken_at + HOLD_FOCUS_S
        elif ticket.taken_at > self._focus_until:
            self._focus = None

    def _free_slot(self) -> int:
        jobs = [*self._waiting.values(), *self._working.values()]
        tickets = [job.ticket if isinstance(job, Located) else job for job in jobs]
        return min(set(range(SLOTS)) - {t.slot for t in tickets if isinstance(t, Capture | Ticket)})
