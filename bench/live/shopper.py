"""Shows the live scanner one pack after another, and checks everything it reports of each."""

import os
import queue
import time
from functools import partial
from pathlib import Path
from typing import Any

import cv2

from bench.live.running import RunningScanner
from bench.scenes.groceries import AVOIDED, FRAMES, GROCERIES, Grocery
from device.controller.answer.ocr_follow_up import MAX_DELAY_S
from device.controller.modes.product import ProductMode
from device.data.catalog.lookup import Catalog
from device.data.storage.flag_files import FlagFile, set_flag
from device.data.turns import Turn
from device.output.transcript import LoggedEvent
from device.speech.prompts import print_words, scan_words
from device.speech.prompts.directions import phrase_for

MAX_TRIES = 5
CAMERA = "camera"  # a link to the frames of the pack in view


def set_up(folder: Path) -> Path:
    """Makes a data folder, a silent speaker and full-size frames. Returns the camera's path."""
    os.environ.update(HOME=str(folder), BLADE_DATA_DIR=str(folder / "data"))
    (folder / ".asoundrc").write_text("pcm.!default { type null }")
    catalog = Catalog(folder / "data")
    catalog.add(each.product for each in GROCERIES.values() if each.product)
    catalog.own.set_avoided(AVOIDED)
    set_flag(folder / "data", FlagFile.LESSON_GIVEN)  # or the first start would ask its questions
    for name, grocery in GROCERIES.items():
        (folder / name).mkdir()
        for number in range(FRAMES):
            cv2.imwrite(str(folder / name / f"{number}.pgm"), grocery.frame(number))
    (folder / CAMERA).symlink_to("beans")
    return folder / CAMERA


class Shopper:
    """Scans packs. Raises AssertionError at a code, headline, date or text of another pack."""

    def __init__(self, scanner: RunningScanner, camera: Path) -> None:
        self.scanner, self.camera = scanner, camera
        self.late_prints = 0
        self._in_view = GROCERIES[camera.readlink().name]
        scanner.overhear = lambda event: _check(event, self._in_view)

    def begin_scan(self, name: str, hold: bool = False) -> None:
        self.stop_scan()
        self.choose_mode(GROCERIES[name].mode)
        if self.camera.exists() and self.camera.readlink().name != name:
            (link := self.camera.with_name("next")).symlink_to(name)
            link.replace(self.camera)
        self.scanner.press("scan", hold)
        self._in_view = GROCERIES[name]

    def choose_mode(self, mode: str) -> None:
        while self._status()["mode"] != mode:
            self.scanner.press("mode")

    def stop_scan(self) -> None:
        if self._status()["state"] == "scanning":
            self.scanner.press("scan")

    def scan(self, name: str, expecting: str = "", with_date: bool = True) -> None:
        """Scans a pack until the expected answer is heard.

        OCR has the lowest priority, so its result may come too late. The scan is then repeated.
        """
        grocery = GROCERIES[name]
        expecting = expecting or grocery.answer
        for _ in range(MAX_TRIES):
            said = self._answer_to(name, expecting)
            if expecting not in said and not (grocery.needs_print and said in _giving_up()):
                raise AssertionError(f"expected {expecting!r}, but it said {said!r}")
            needs_date = grocery.date and grocery.product and with_date
            if expecting in said and (not needs_date or self._hears_a_date()):
                self.stop_scan()  # A headline does not end it.
                return
            self.late_prints += 1
        raise AssertionError(f"the print of the {name} was not read in {MAX_TRIES} tries")

    def _answer_to(self, name: str, expecting: str) -> str:
        """Scans, and returns the answer. If a part has failed, waits for it and scans again."""
        while True:
            self.begin_scan(name)
            said: str = self.scanner.next("speech", partial(_is_an_answer, GROCERIES[name]))["text"]
            if expecting in said or not ("failed" in said or "not working" in said):
                return said
            while {"camera", "vision"} & set(self.scanner.status()["faults"]):
                time.sleep(0.1)

    def _hears_a_date(self) -> bool:
        try:
            self.scanner.next("date", patience_s=MAX_DELAY_S + 1)
        except queue.Empty:
            return False
        return True

    def _status(self) -> dict[str, Any]:
        time.sleep(0.05)  # A press is logged just before it takes effect.
        return self.scanner.status()


def _giving_up() -> list[str]:
    in_read_mode = print_words.no_print(), print_words.not_read()
    return [*in_read_mode, scan_words.not_read(), ProductMode().nothing_found()]


def _is_an_answer(grocery: Grocery, event: LoggedEvent) -> bool:
    """Whether speech is an answer, and not a direction, OCR status or an earlier pack's warning."""
    text: str = event["text"]
    if text.startswith("It says:"):
        return bool(grocery.headline)
    passing = "I can read print", "I cannot read print", print_words.reading()
    if text in map(phrase_for, Turn):
        return False
    return text[0].isupper() and not text.startswith((*passing, scan_words.earlier()))


def _check(event: LoggedEvent, grocery: Grocery) -> None:
    match event:
        case {"event": "read", "gtin": gtin}:
            is_right = grocery.product is not None and gtin == grocery.product.gtin
        case {"event": "date", "date": date}:
            is_right = date == grocery.date
        case {"event": "print", "text": text}:
            is_right = _is_quoted(text, grocery)
        case {"event": "text", "text": text}:
            is_right = bool(grocery.text) and grocery.text in text
        case _:
            is_right = True
    if not is_right:
        raise AssertionError(f"with {grocery.answer!r} in view: {event}")


def _is_quoted(headline: str, grocery: Grocery) -> bool:
    if grocery.headline:
        return grocery.headline in headline
    # Any print may be quoted until a pack's code is found, but never another pack's.
    return not any(each.headline and each.headline in headline for each in GROCERIES.values())
