"""The decode stage: read the followed barcode from the full stream."""

from blade_core.caution import Caution
from blade_core.images import as_gray
from blade_core.locate import locate
from blade_core.specimen import specimens
from device.pipeline.messages import Examined, Located
from device.pipeline.slots import FrameSlots

# The followed code may be a batch number in another symbology, with the product's beside it.
TRY_BESIDE_AFTER_S = 1.0


class DecodeStage:
    def __init__(self, slots: FrameSlots, caution: Caution = Caution.NORMAL) -> None:
        from blade_core.stream import StreamReader  # Only this process should load its kernels.

        self._slots = slots
        self._aimed, self._beside = StreamReader(caution), StreamReader(caution)
        self._subject: tuple[int, int] | None = None
        self._unread_since = 0.0
        for image in specimens():  # Compile now, not under the user's first press.
            for region in locate(image):
                self._aimed.add(as_gray(image), region)

    def work(self, job: Located) -> Examined:
        assert job.aim is not None
        ticket = job.ticket
        if self._subject != (ticket.scan, job.track):
            self._subject, self._unread_since = (ticket.scan, job.track), ticket.taken_at
            self._aimed.reset()
            self._beside.reset()
        gray = as_gray(self._slots.full(ticket))
        read = self._aimed.add(gray, job.aim)
        if read:
            self._unread_since = ticket.taken_at
        elif job.beside and ticket.taken_at - self._unread_since > TRY_BESIDE_AFTER_S:
            read = self._beside.add(gray, job.beside)
        return Examined(ticket, read, job.track, tuple(self._aimed.scanlines))

    def close(self) -> None:
        pass
