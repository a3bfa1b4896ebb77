"""Decides which frame each stage works on next. No processes here, so it is easy to test.

The newest frame wins, so nothing queues up. A slot is handed to the camera only while no job
refers to it, so it is never overwritten while it is read, and no lock is needed.
"""

from device.controller.events import Decoded, Event, FootageEnded, Sighted
from device.pipeline.messages import Capture, Ended, Examined, Job, Located, Reply, Rest
from device.pipeline.slots import SLOTS, Ticket

CAPTURE, LOCALIZE, DECODE = "capture", "localize", "decode"


class Dispatcher:
    def __init__(self) -> None:
        self._scan = 0  # Work from an earlier scan could name an earlier product.
        self._scanning = False
        self._waiting: dict[str, Job] = {}
        self._working: dict[str, Job] = {}

    @property
    def idle(self) -> bool:
        return not self._waiting and not self._working

    def start_scan(self) -> None:
        self._scanning = True

    def rest(self) -> None:
        self._scan += 1
        self._scanning = False
        self._waiting = {CAPTURE: Rest()}

    def next_jobs(self, capture: bool) -> dict[str, Job]:
        """Jobs for the stages that are free, including a new frame if `capture` is set."""
        if capture and self._scanning and CAPTURE not in self._waiting | self._working:
            self._waiting[CAPTURE] = Capture(self._free_slot(), self._scan)
        free = [stage for stage in self._waiting if stage not in self._working]
        jobs = {stage: self._waiting.pop(stage) for stage in free}
        self._working |= jobs
        return jobs

    def finish(self, stage: str, reply: Reply) -> Event | None:
        """Pass a reply on to the next stage, and tell what the controller should hear of it."""
        del self._working[stage]
        match reply:
            case Ticket() if reply.scan == self._scan:
                self._waiting[LOCALIZE] = reply
            case Located(ticket, regions, framing) if ticket.scan == self._scan:
                if regions:
                    self._waiting[DECODE] = reply
                return Sighted(framing)
            case Examined(ticket, read) if read and ticket.scan == self._scan:
                return Decoded(read)
            case Ended(scan) if scan == self._scan:
                self._scanning = False
                return FootageEnded()
        return None

    def _free_slot(self) -> int:
        jobs = [*self._waiting.values(), *self._working.values()]
        tickets = [job.ticket if isinstance(job, Located) else job for job in jobs]
        return min(set(range(SLOTS)) - {t.slot for t in tickets if not isinstance(t, Rest)})
