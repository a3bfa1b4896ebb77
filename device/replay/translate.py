"""Between the controller's events and their stored form."""

import datetime
from collections.abc import Sequence
from dataclasses import astuple, replace
from typing import Any, TypeVar

import msgspec

from blade_core import Region
from blade_core.guidance.feedback import BarcodeFraming
from blade_core.guidance.sighting import Light, Sighting
from device.controller import events
from device.controller.state import State
from device.data.catalog.keys import CodeKind, key_of
from device.data.catalog.product import Product, Source
from device.data.faults import Fault
from device.data.printed import OcrRequest, OcrResult
from device.data.reads import Code, PackDate
from device.data.recalls.recall import Notice, Recall
from device.data.wifi import Network, Security
from device.errors import BladeError
from device.pipeline.messages import DecodeResult, Located, OcrReply
from device.replay import records
from hw.battery import Charge
from hw.buttons import Button

Stored = TypeVar("Stored")

WIFI_KEY = key_of(CodeKind.WIFI, "")
_NOWHERE = Region((0, 0), (0, 0), 0)  # A replayed print request has its own region.
_ROW_LENGTH = 11  # how many of a product's fields are stored by position


def record_of(event: events.Event, state: State) -> records.Record | None:
    """`state` is the controller's, just before the event."""
    match event:
        case events.SpeechStarted(number) | events.SpeechEnded(number):
            ended = isinstance(event, events.SpeechEnded)
            return records.SpeechRecord(ended, state.speech.last_number - number)
        case events.Pressed(button, held):
            return records.PressRecord(button.value, held)
        case events.Tilted(up, left):
            return records.TiltRecord(float(up), float(left))
        case events.Faulted(fault) | events.FaultCleared(fault):
            return records.FaultRecord(fault.name.lower(), isinstance(event, events.FaultCleared))
        case events.Charged(charge):
            return (
                records.BatteryRecord(*astuple(charge)) if charge else records.BatteryRecord(None)
            )
    return None


def event_of(record: records.Record, state: State) -> events.Event | None:
    match record:
        case records.SpeechRecord(ended, phrases_after):
            number = state.speech.last_number - phrases_after
            return events.SpeechEnded(number) if ended else events.SpeechStarted(number)
        case records.PressRecord(button, hold):
            return events.Pressed(Button(button), hold)
        case records.TiltRecord(up, left):
            return events.Tilted(up, left)
        case records.FaultRecord(part, mended):
            return (events.FaultCleared if mended else events.Faulted)(Fault[part.upper()])
        case records.BatteryRecord(percent, charging):
            return events.Charged(None if percent is None else Charge(percent, charging))
        case records.EventRecord({"event": "stick", "state": state}):
            return events.SticksChanged(any_is_in=state == "in")
        case records.EventRecord({"event": "job", "job": job, "report": report}):
            return _stored_as(events.JobReported, {"job": job, "report": report})
    return None


def frame_record(located: Located) -> records.FrameRecord:
    frame_ref, seen, lens = located.frame_ref, located.sighting, located.frame_ref.lens
    sighting = None
    if seen:
        levels, offset = astuple(seen.framing), (float(seen.offset[0]), float(seen.offset[1]))
        measures = float(seen.size), float(seen.speed), bool(seen.diagonal), bool(seen.glare)
        sighting = records.SightingRecord(seen.track, levels, offset, *measures)
    return records.FrameRecord(
        *(
            frame_ref.arrived_at,
            frame_ref.scan,
            frame_ref.full_shape,
            frame_ref.reduced_shape,
            frame_ref.taken_at,
        ),
        lens=(lens.focal_length_px, lens.nearest_focus_m) if lens else None,
        lux=frame_ref.lux,
        sighting=sighting,
        dark=located.light.dark,
        blank=located.light.blank,
        gain=frame_ref.gain,
    )


def sighted(frame: records.FrameRecord) -> events.Sighted:
    sighting = None
    if seen := frame.sighting:
        measures = seen.offset, seen.size, seen.speed, seen.diagonal, seen.glare
        sighting = Sighting(seen.track, BarcodeFraming(*seen.levels), *measures)
    return events.Sighted(sighting, Light(frame.dark, frame.blank))


def decode_record(examined: DecodeResult) -> records.DecodeRecord:
    return records.DecodeRecord(
        examined.frame_ref.arrived_at, examined.track, _read_record(examined.read)
    )


def decoded(record: records.DecodeRecord | records.PrintRecord) -> events.Decoded | None:
    if (read := record.read) is None:
        return None
    date = None
    if read.date:
        day, is_use_by, whole_month = read.date
        date = PackDate(datetime.date.fromisoformat(day), is_use_by, whole_month, read.is_sell_by)
    code = Code(
        read.symbology,
        read.text,
        read.gtin,
        _NOWHERE,
        date,
        read.has_bad_date,
        read.other_key,
        read.lot,
    )
    if read.other_key == WIFI_KEY:  # so that the presses after it lead where they did
        code = replace(code, network=Network((b"?",), Security.OPEN))
    return events.Decoded(code, record.track)


def print_record(answer: OcrReply) -> records.PrintRecord:
    request, printout = msgspec.to_builtins(answer.request), msgspec.to_builtins(answer.printout)
    read = _read_record(answer.read)
    return records.PrintRecord(
        answer.frame_ref.arrived_at, request, printout, answer.words, read, answer.track
    )


def print_request(record: records.PrintRecord) -> OcrRequest:
    return _stored_as(OcrRequest, record.request)


def printed(record: records.PrintRecord) -> events.Event:
    return decoded(record) or events.PrintRead(_stored_as(OcrResult, record.printout))


def _stored_as(kind: type[Stored], fields: dict[str, Any]) -> Stored:
    try:
        return msgspec.convert(fields, kind)
    except msgspec.ValidationError as error:
        raise BladeError(f"the recording is damaged: {error}") from error


def _read_record(code: Code | None) -> records.ReadRecord | None:
    if code is None:
        return None
    if code.kind is CodeKind.WIFI:  # Not even the network's name is kept.
        return records.ReadRecord(code.symbology, "", "", None, other_key=WIFI_KEY)
    day = code.date
    date = (day.last_day.isoformat(), day.is_use_by, day.whole_month) if day else None
    return records.ReadRecord(
        code.symbology,
        code.text,
        code.gtin,
        date,
        is_sell_by=bool(day and day.is_sell_by),
        has_bad_date=code.has_bad_date,
        other_key=code.other_key,
        lot=code.lot,
    )


def recall_record(recall: Recall) -> records.RecallRecord:
    return records.RecallRecord(msgspec.to_builtins(recall))


def notice_of(record: records.RecallRecord) -> Notice:
    try:
        recall = msgspec.convert(record.recall, Recall)
        gtins = (f"{int(recall.gtin):014}",)
        Source(recall.source)
    except (msgspec.ValidationError, ValueError) as error:
        raise BladeError(f"the recording's recall is damaged: {error}") from error
    return Notice("", recall, (), gtins) if recall.is_partial else Notice("", recall, gtins)


def products_record(products: Sequence[Product]) -> records.ProductsRecord:
    rows: list[Any] = [product[:_ROW_LENGTH] for product in products]
    later_fields = Product._fields[_ROW_LENGTH:]
    more = [{name: getattr(product, name) for name in later_fields} for product in products]
    return records.ProductsRecord(rows, more)


def products_of(record: records.ProductsRecord) -> list[Product]:
    products = []
    for place, row in enumerate(record.rows):
        fields: dict[str, Any] = dict(zip(Product._fields, row, strict=False))
        if place < len(record.more):
            fields |= {k: v for k, v in record.more[place].items() if k in Product._fields}
        fields["source"] = Source(fields["source"])
        products.append(Product(**fields))
    return products
