"""Repairs a hand-edited settings file into valid TOML, line by line."""

import difflib
import json
import re
import tomllib
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

TOP, PINS = "", "pins"  # the file's two sections
_ASSIGNMENT = re.compile(r"""["']?(?P<key>[\w.]+)["']?\s*[=:]\s*(?P<value>.*)""")
_PLAIN_VALUE = re.compile(
    r"(?:[\u201c\u201d\u201e\u2018\u2019](?P<curly>[^\u201c\u201d\u2019]*)[\u201c\u201d\u2019]"
    r"|(?P<bare>[\w+/-][\w+/.:,=() -]*?))[,;]?\s*(?P<comment>#.*)?"
)

Validator = Callable[[str, object], str | None]  # why a setting cannot have a value, if so


class RepairedToml(NamedTuple):
    text: str
    mistakes: list[str]  # Missing quotes round a value are repaired without being listed.


@dataclass
class _Line:
    section: str
    text: str
    in_place: bool = True


def decoded(content: bytes) -> str:
    """Decodes UTF-8 or UTF-16. A line that is neither is read as Windows-1252."""
    if content[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return content.decode("utf-16", "replace")
    if content[:2].count(0) == 1:
        return content.decode("utf-16-le" if content[0] else "utf-16-be", "replace")
    lines = []
    for line in content.splitlines(keepends=True):
        try:
            lines.append(line.decode("utf-8-sig"))
        except UnicodeDecodeError:
            lines.append(line.decode("cp1252", "replace"))
    return "".join(lines)


def mend(text: str, pin_names: Collection[str], validator: Validator) -> RepairedToml:
    """Moves each valid line to its proper section, and comments out the others."""
    repairer = _Repairer(pin_names, validator)
    for number, line in enumerate(text.splitlines(), 1):
        repairer.take(number, re.sub(r"[\x00-\x08\x0b-\x1f\x7f\xa0]", " ", line).strip())
    top = [line.text for line in repairer.lines if line.section == TOP]
    pins = [line.text for line in repairer.lines if line.section == PINS]
    if pins:
        pins.insert(0, f"[{PINS}]")
    return RepairedToml("\n".join([*top, *pins, ""]), repairer.mistakes)


class _Repairer:
    def __init__(self, pin_names: Collection[str], validator: Validator) -> None:
        self.lines: list[_Line] = []
        self.mistakes: list[str] = []
        self._pin_names, self._validator = pin_names, validator
        self._section = TOP
        self._under_unknown_heading = False
        self._number = 0
        self._settings: dict[str, _Line] = {}

    def take(self, number: int, text: str) -> None:
        self._number = number
        statement = text.partition("#")[0].strip()
        if not statement:
            self.lines.append(_Line(self._section, text))
        elif _means_pins(statement):
            self._section, self._under_unknown_heading = PINS, False
            if statement.replace(" ", "") != f"[{PINS}]":
                self._note(f"the heading should be [{PINS}]")
        elif statement.startswith("[") and "=" not in statement:
            self._under_unknown_heading = True
            self._reject(text, f"the only heading is [{PINS}]")
        elif assignment := _ASSIGNMENT.fullmatch(text):
            self._assign(text, assignment["key"], assignment["value"])
        else:
            self._reject(text, "it is not of the form name = value")

    def _assign(self, text: str, key: str, typed: str) -> None:
        section = self._section
        if key.startswith(f"{PINS}."):
            section, key = PINS, key.removeprefix(f"{PINS}.")
        try:
            value, written = _value_of(typed)
        except ValueError:
            self._reject(text, f"the value of {key} cannot be read")
            return
        if key.lower() != PINS:
            self._keep(section, key, value, written)
        elif isinstance(value, dict):
            for part, pin in value.items():
                self._keep(PINS, part, pin, json.dumps(pin, default=str))
        else:
            self._reject(text, f"the heading should be [{PINS}]")

    def _keep(self, section: str, key: str, value: object, written: str) -> None:
        name = key.lower()
        home = PINS if name in self._pin_names else TOP
        if self._under_unknown_heading and name in self._settings:
            self._reject(f"{key} = {written}", f"{name} is set twice")
            return
        if cause := self._validator(name, value):
            self._reject(f"{key} = {written}", cause)
            return
        line = _Line(home, f"{name} = {written}", in_place=section == home)
        if not line.in_place:
            self._note(f"{name} belongs {'below' if home == PINS else 'above'} [{PINS}]")
        self.lines.append(line)
        if earlier := self._settings.get(name):
            self._note(f"{name} is set twice")
            if earlier.in_place and not line.in_place:
                earlier, line = line, earlier
            earlier.text = f"# {earlier.text}"
        self._settings[name] = line

    def _reject(self, text: str, cause: str) -> None:
        self._note(cause)
        self.lines.append(_Line(self._section, f"# {text}"))

    def _note(self, cause: str) -> None:
        self.mistakes.append(f"line {self._number}: {cause}")


def _means_pins(statement: str) -> bool:
    """Whether the line is the [pins] heading, perhaps mistyped: "[Pins", "pins:", "[pnis]"."""
    word = re.fullmatch(r"\W*(\w+)\W*", statement.lower())
    return bool(word and difflib.get_close_matches(word[1], [PINS, "gpio"], cutoff=0.7))


def _value_of(typed: str) -> tuple[object, str]:
    """The value, and how TOML writes it, with any comment."""
    with suppress(tomllib.TOMLDecodeError, RecursionError):
        return tomllib.loads(f"value = {typed}")["value"], typed
    if not (plain := _PLAIN_VALUE.fullmatch(typed)):
        raise ValueError(typed)
    word = plain["bare"] or plain["curly"]
    value = int(word) if word.isdecimal() else word
    return value, f"{json.dumps(value, ensure_ascii=False)}  {plain['comment'] or ''}".rstrip()
