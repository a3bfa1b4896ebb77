"""Decodes the code that the user aims at, and never its neighbour on another pack."""

from blade_core import Region
from blade_core.decode.caution import Caution
from blade_core.guidance.aiming import Target
from blade_core.guidance.same_label import on_one_label, on_one_pack
from blade_core.image.arrays import Gray
from blade_core.image.images import as_gray
from blade_core.locate.linear.split_regions import nearer_part
from blade_core.placement import CLEARLY_NEARER, distance_from_centre, lies_within, overlap
from device.data.reads import Code
from device.pipeline.messages import DecodeResult, Located
from device.pipeline.slots import FrameSlots
from device.pipeline.stages.track_decoder import TrackDecoder, find_strips, warm_up
from device.pipeline.zxing.stream import ZxingStreamReader

# Other codes on the same label are tried once the aimed one has given no GTIN for this long.
TRY_BESIDE_AFTER_S = 1.0
# A code that does not end the search, such as a coupon, is reported for this long and then
# dismissed. The controller accepts only a code that stays in view for a while.
REPORT_FOR_S = 0.5
# Restart the reporting window after this gap. It must stay below the controller's `SAME_ITEM_S`.
REPORT_GAP_S = 1.4
MAX_TRACK_DECODERS = 12  # Beyond this, the least recently used is dropped.
MAX_FRAGMENT_HEIGHT = 0.3  # of a region's length. A lower one may be only a piece of a strip.
STRIP_TRACK = -1  # A strip is a barcode too thin for the locator to see, so it has no track.


class DecodeStage:
    def __init__(self, slots: FrameSlots, caution: Caution = Caution.NORMAL) -> None:
        self._slots, self._caution = slots, caution
        self._begin(scan=-1)
        warm_up(caution)  # Compile now, not under the user's first press.

    def work(self, job: Located) -> DecodeResult:
        if job.frame_ref.scan != self._scan:
            self._begin(job.frame_ref.scan)
        self._frames += 1
        gray = as_gray(self._slots.full(job.frame_ref))
        code = self._read_aimed(gray, job, job.aim) if job.aim else None
        track = job.aim.track if job.aim else 0
        scanlines = self._decoder_for(job, job.aim).scanlines if job.aim else ()
        if code is None and (code := self._read_unlocated(gray, job)):
            track = track if job.aim and overlap(job.aim.region, code.region) else 0
        if (
            code
            and not code.ends_search
            and (self._is_reported_enough(code, job) or self._is_beside_linear_code(job))
        ):
            return DecodeResult(job.frame_ref, None, track, scanlines, dismissed=True)
        return DecodeResult(job.frame_ref, code, track, scanlines)

    def close(self) -> None:
        pass

    def _begin(self, scan: int) -> None:
        self._scan, self._frames = scan, 0
        self._decoders: dict[int, TrackDecoder] = {}
        self._whole_frame = ZxingStreamReader()
        self._reports: dict[str, tuple[float, float]] = {}  # when each was first and last made

    def _decoder_for(self, job: Located, target: Target) -> TrackDecoder:
        """The track's decoder, which keeps its evidence from frame to frame."""
        decoder = self._decoders.pop(target.track, None)
        # A strip may be only part of its bars, and part of an MSI label can look whole.
        msi = None if target.track == STRIP_TRACK else job.frame_ref.goal.shelf_labels
        decoder = decoder or TrackDecoder(self._caution, msi, job.frame_ref.taken_at)
        self._decoders[target.track] = decoder  # Inserted again, so the oldest is first.
        if len(self._decoders) > MAX_TRACK_DECODERS:
            del self._decoders[next(iter(self._decoders))]
        return decoder

    def _read_aimed(self, gray: Gray, job: Located, aim: Target) -> Code | None:
        """Decode the aimed code. If it names no product, try the others on its label."""
        decoder, now = self._decoder_for(job, aim), job.frame_ref.taken_at
        code = self._read(gray, job, aim)
        if _names_a_product(code) or (code and job.frame_ref.goal.shelf_labels):
            decoder.waiting_since = now
            return code
        is_overdue = now - decoder.waiting_since > TRY_BESIDE_AFTER_S
        is_no_product = decoder.last_code is not None and not _names_a_product(decoder.last_code)
        if not (job.beside and (is_overdue or is_no_product)):
            return code
        other = self._read(gray, job, self._next_beside(job))
        if _names_a_product(other):
            decoder.waiting_since = now if is_no_product else decoder.waiting_since
            return other
        return code if is_overdue else None

    def _next_beside(self, job: Located) -> Target:
        """The code on the same label that last named a product, or else each in turn."""
        for target in job.beside:
            if _names_a_product(self._decoder_for(job, target).last_code):
                return target
        return job.beside[self._frames % len(job.beside)]

    def _read(self, gray: Gray, job: Located, target: Target) -> Code | None:
        """Decode one target, and reject a read that belongs to a neighbouring label."""
        decoder = self._decoder_for(job, target)
        code = decoder.read_linear(gray, target)
        if code is None and (job.followed or target.square):
            code = decoder.zxing.look(gray, target.region)
        if code and (meant := _meant_instead(gray, target, code)):
            is_its_own = _names_a_product(code) and self._on_one_label(job, meant, code)
            return code if is_its_own else None
        decoder.last_code = code or decoder.last_code
        return code

    def _read_unlocated(self, gray: Gray, job: Located) -> Code | None:
        """Decode a code that the locator missed, or saw only a fragment of."""
        code = None
        followed = job.followed
        is_fragment = (
            followed and job.aim and followed.height < MAX_FRAGMENT_HEIGHT * followed.length
        )
        if followed is None or is_fragment:
            code = self._read_strip(gray, job)
        if code is None and followed is None:
            code = self._whole_frame.look(gray, None)
        return code if code and _is_nearest_to_centre(code, job) else None

    def _read_strip(self, gray: Gray, job: Located) -> Code | None:
        found = find_strips(gray, self._frames)
        if not found:
            return None
        strip = Target(
            STRIP_TRACK, min(found, key=lambda each: distance_from_centre(each, gray.shape))
        )
        code = self._decoder_for(job, strip).read_linear(gray, strip)
        return code if code and not _meant_instead(gray, strip, code) else None

    def _is_reported_enough(self, code: Code, job: Located) -> bool:
        """Whether it has been reported for long enough. If not, this counts as one more report."""
        now = job.frame_ref.taken_at
        first, last = self._reports.get(code.text, (now, now))
        if last - first >= REPORT_FOR_S:
            return True
        self._reports[code.text] = (first if now - last < REPORT_GAP_S else now), now
        return False

    def _is_beside_linear_code(self, job: Located) -> bool:
        """Whether the aimed 2D code, such as an advert, is on a pack with a barcode in view."""
        if not (job.aim and job.aim.square):
            return False
        reduced, scale = self._reduced(job)
        square = job.aim.region.scaled(scale)
        linear = (each.region.scaled(scale) for each in job.known if not each.square)
        return any(on_one_pack(reduced, square, region) for region in linear)

    def _on_one_label(self, job: Located, meant: Region, code: Code) -> bool:
        reduced, scale = self._reduced(job)
        return on_one_label(reduced, meant.scaled(scale), code.region.scaled(scale))

    def _reduced(self, job: Located) -> tuple[Gray, float]:
        frame_ref = job.frame_ref
        return self._slots.reduced(frame_ref), max(frame_ref.reduced_shape) / max(
            frame_ref.full_shape
        )


def _is_nearest_to_centre(code: Code, job: Located) -> bool:
    """Whether no other code is, or has been, about as near to the middle of the view."""
    shape = job.frame_ref.full_shape
    within = distance_from_centre(code.region, shape) + CLEARLY_NEARER
    for other in job.known:
        if lies_within(other.region, code.region):
            if other.barred:
                return False
        elif distance_from_centre(other.region, shape) < within:
            return False
    return True


def _meant_instead(gray: Gray, target: Target, code: Code) -> Region | None:
    """The region that the user aims at, if `code` is not in it. Decoders search beyond an ROI."""
    if not overlap(target.region, code.region):
        return target.region
    middle = gray.shape[1] / 2, gray.shape[0] / 2
    return None if target.square else nearer_part(gray, target.region, code.region, middle)


def _names_a_product(code: Code | None) -> bool:
    return code is not None and bool(code.gtin) and code.ends_search
