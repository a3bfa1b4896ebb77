"""Read mode: guide the hand to the print, then say its date, its allergens and its text."""

import math
from dataclasses import dataclass, replace
from typing import Self

from device.controller.answer import telling
from device.controller.effects import (
    Action,
    Alert,
    CheckPage,
    Cue,
    ReadPrint,
    ReportPrint,
    RequestSpeech,
    Signal,
    SpeakDirection,
    StartCamera,
    WatchPrint,
)
from device.controller.events import Event, PageChecked, PrintRead
from device.controller.scan import directions, scanning
from device.controller.state import Mode, Scan, State, Step
from device.data.faults import Fault
from device.data.printed import OcrRequest, OcrResult, Placing, Wanted
from device.data.settings import Settings
from device.speech.prompts import lessons, print_words, scan_words
from device.speech.prompts.directions import word_for
from device.speech.text.formats import joined

INSIST_AFTER_S = 8.0  # A can's print is always cut off, and a letter may never fit.
SOFT_AFTER_S = 1.5  # Print that stays a little soft is printed so, and will get no sharper.
REPEAT_S = 1.2
BEEP_EVERY_S = 0.5
MAX_READING_S = 60.0


@dataclass(frozen=True)
class ReadMode(Mode):
    name = "read"
    seeks_barcodes = False
    also_needs = (Fault.PRINT,)
    info_skips_sentences = False

    print_seen_at: float | None = None  # when print was first seen in this scan
    directed_at: float = -math.inf
    reading_since: float | None = None  # The camera is off, and the OCR stage is at work.
    beep_at: float = 0.0
    is_cut_off: bool = False
    parts: tuple[str, ...] = ()  # the date and warnings, each paragraph, and the closing caveat
    place: int = 0  # of the part that was said last
    is_flowing: bool = False  # The next part follows by itself.

    def spoken_name(self) -> str:
        return print_words.read_mode()

    def help(self, settings: Settings) -> str:
        return lessons.read_help()

    def start_camera(self, settings: Settings) -> list[Action]:
        return [StartCamera(), WatchPrint(OcrRequest(Wanted.PLACING))]

    def at_new_scan(self) -> Self:
        return type(self)(parts=self.parts, place=self.place)

    def expects_a_pack(self) -> bool:
        return False

    def nothing_found(self) -> str:
        return print_words.no_print()

    def is_waiting(self) -> bool:
        return self.reading_since is not None or self.is_flowing

    def press_info(self, state: State, held: bool) -> Step:
        if self.reading_since is not None:
            return state, [RequestSpeech(print_words.reading())]
        if not self.parts:
            return state, [RequestSpeech(print_words.nothing_read_yet())]
        return self._say_part(state, self.place + (-1 if held else 1), urgent=True)

    def react(self, state: State, event: Event) -> Step:
        match event:
            case PrintRead(OcrResult(Wanted.PLACING, placing=placing)) if state.scan:
                return self._guide(state, placing)
            case PrintRead(OcrResult(Wanted.PAGE) as page) if self.reading_since is not None:
                return state, [CheckPage(page)]
            case PageChecked():
                return self._tell(state, event)
        return state, []

    def pass_time(self, state: State) -> Step:
        if self.reading_since is not None:
            is_overdue = state.now - self.reading_since > MAX_READING_S
            if is_overdue or Fault.PRINT in state.faults:
                return self._fail(state)
            if state.now >= self.beep_at:
                mode = replace(self, beep_at=state.now + BEEP_EVERY_S)
                return replace(state, mode=mode), [Signal(Cue.READING)]
        elif self.is_flowing and not state.is_speaking:
            return self._say_part(state, self.place + 1, urgent=False)
        return state, []

    def end_of_footage(self, state: State, scan: Scan) -> Step:
        """Read the last frame, since no better one will come."""
        return self._read_page(state)

    def _guide(self, state: State, placing: Placing) -> Step:
        if not placing.has_print:
            return state, []
        seen_at = state.now if self.print_seen_at is None else self.print_seen_at
        mode = replace(self, print_seen_at=seen_at, is_cut_off=bool(placing.cut_edges))
        if placing.is_good or state.now - seen_at > _patience_s(placing):
            return mode._read_page(state)
        if state.is_speaking or state.now < self.directed_at + REPEAT_S:
            return replace(state, mode=mode), []
        direction = directions.to_print(placing, state.settings.camera_rotation)
        word = word_for(direction) if direction else print_words.hold_still()
        return replace(state, mode=replace(mode, directed_at=state.now)), [SpeakDirection(word)]

    def _read_page(self, state: State) -> Step:
        mode = replace(self, reading_since=state.now, beep_at=state.now + 2 * BEEP_EVERY_S)
        state, stopping = scanning.stop(replace(state, mode=mode))
        request = OcrRequest(Wanted.PAGE, state.settings.local_date_order)
        return state, [
            *stopping,
            Signal(Cue.READ),
            RequestSpeech(print_words.reading()),
            ReadPrint(request),
        ]

    def _fail(self, state: State) -> Step:
        state = replace(state, mode=replace(self, reading_since=None))
        return state, [Signal(Cue.STOP), RequestSpeech(print_words.not_read(), urgent=False)]

    def _tell(self, state: State, checked: PageChecked) -> Step:
        page = checked.page
        if not (page.paragraphs or page.date):
            return self._fail(state)
        news, is_a_warning = print_words.news_of(page, checked.avoided, checked.today)
        opening = joined(news, print_words.cut_off() if self.is_cut_off else "")
        paragraphs = print_words.read_aloud(page.paragraphs)
        parts = tuple(part for part in (opening, *paragraphs, print_words.the_end()) if part)
        state, _ = telling.conclude(state, joined(*parts))
        state = replace(state, mode=ReadMode(parts=parts, is_flowing=True))
        alert = Alert("print", opening, about_a_pack=True) if is_a_warning else None
        saying = RequestSpeech(parts[0], urgent=False, alert=alert, long=not opening)
        return state, [ReportPrint(date=page.date, text="\n".join(page.paragraphs)), saying]

    def _say_part(self, state: State, place: int, urgent: bool) -> Step:
        place %= len(self.parts)
        is_flowing = self.is_flowing and place + 1 < len(self.parts)
        state = replace(state, mode=replace(self, place=place, is_flowing=is_flowing))
        opening = "" if state.answer_is_current else scan_words.earlier()
        return state, [RequestSpeech(joined(opening, self.parts[place]), urgent, long=True)]


def _patience_s(placing: Placing) -> float:
    """How long to wait for a better frame than this one."""
    if not (placing.is_sharp or placing.is_legible):
        return 2 * INSIST_AFTER_S  # Nothing at all is read through so much blur.
    return INSIST_AFTER_S if placing.cut_edges or placing.is_too_small else SOFT_AFTER_S
