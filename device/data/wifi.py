"""The QR code that a router or a phone shows for joining its network.

Its text is like `WIFI:T:WPA;S:name;P:password;;`. Makers quote and escape it in several ways, so
a name or a password may have more than one reading.
"""

import html
import re
from contextlib import suppress
from dataclasses import dataclass, field
from enum import StrEnum
from urllib.parse import unquote

MAX_SSID_BYTES = 32  # bytes
MAX_PASSWORDS = 6  # that are tried. Each wrong one costs a failed attempt to join.
MAX_CODE_LENGTH = 1000  # characters
_START = re.compile(r"WIFI:(?=[A-Z]+:)", re.IGNORECASE)
_PIECE = re.compile(r"(?:\\.|[^;])*(?:;|\Z)", re.DOTALL)  # with its semicolon
_FIELD = re.compile(r"\s*(S|P|T|H|R|E|A|I|K|PH2):(.*)", re.IGNORECASE | re.DOTALL)
_STANDARD_ESCAPE = re.compile(r"""\\([\\;,:"])""")
_ANY_ESCAPE = re.compile(r"\\([\W_])")  # A FRITZ!Box also escapes apostrophes and slashes.
# A value up to the code's end, or up to a field that is some maker's own, such as "V:1".
_BEFORE_THE_REST = re.compile(r"(?:\\.|[^;]|;(?!;|\s*[A-Za-z][\w-]{0,11}:|\s*\Z))*", re.DOTALL)
# A name that ends in a bare backslash, or in no semicolon, runs on into the password.
_RUN_ON = re.compile(r"(.*?)[;,\s]P:(.*)", re.IGNORECASE | re.DOTALL)
_HEX_NAME = re.compile(r"(?:[0-9a-fA-F]{2}){5,}")  # A shorter one is likelier a word or a number.


class Security(StrEnum):
    OPEN = "open"
    WEP = "wep"
    WPA = "wpa"
    SAE = "sae"  # WPA3
    ENTERPRISE = "enterprise"  # It needs a user name, and often a certificate.


@dataclass(frozen=True)
class Network:
    names: tuple[bytes, ...]  # the possible SSIDs, the likeliest first
    security: Security
    passwords: tuple[str, ...] = field(default=(), repr=False)  # likewise
    hidden: bool = False

    @property
    def name(self) -> str:
        return name_as_text(self.names[0])


def name_as_text(name: bytes) -> str:
    try:
        return name.decode()
    except UnicodeDecodeError:
        return name.decode("latin-1")


def network_of(text: str) -> Network | None:
    """Parses a Wi-Fi code. None if it is not one, is ambiguous, or lacks a name or password."""
    start = _START.search(text)
    if not start or len(text) > MAX_CODE_LENGTH or not (fields := _fields(text[start.end() :])):
        return None
    name, password = fields.get("S", ""), fields.get("P", "")
    if not _value_of(password) and (run_on := _RUN_ON.fullmatch(name)):
        name, password = run_on.groups()
    if not (names := _names(name)):
        return None
    values = {key: _value_of(field) for key, field in fields.items()}
    passwords = _readings(password)[:MAX_PASSWORDS]
    security = _security(values, bool(_value_of(password)))
    has_password = security not in (Security.OPEN, Security.ENTERPRISE)
    if has_password and not passwords:
        return None
    hidden = values.get("H", "").strip('" ').lower() in ("true", "1", "yes")
    return Network(names, security, passwords if has_password else (), hidden)


def _fields(text: str) -> dict[str, str]:
    """Each known field with all that follows it up to the next, semicolons and escapes included.

    Empty if a field comes twice, as part of a password could pass for a name.
    """
    fields: dict[str, str] = {}
    last = ""
    # Make the last field end with one semicolon, like the others.
    text = re.sub(r";;\Z", ";", text.rstrip("\r\n\0"))
    for piece in _PIECE.findall(text):
        if found := _FIELD.fullmatch(piece):
            last = found[1].upper()
            if last in fields:
                return {}
            fields[last] = found[2]
        elif last in ("S", "P"):  # a semicolon that was not escaped, or an unknown field
            fields[last] += piece
    return fields


def _value_of(field: str) -> str:
    """The likeliest extent of a field's value, still escaped."""
    found = _BEFORE_THE_REST.match(field)
    return found[0] if found else ""


def _security(fields: dict[str, str], has_password: bool) -> Security:
    kind = fields.get("T", "").strip('" ').upper()
    if fields.get("E") or re.search("EAP|ENTERPRISE|802", kind):
        return Security.ENTERPRISE
    if kind in ("NOPASS", "NONE", "OPEN") or not (kind or has_password):
        return Security.OPEN
    if kind == "WEP":
        return Security.WEP
    return Security.SAE if kind in ("SAE", "WPA3") else Security.WPA


def _readings(field: str) -> tuple[str, ...]:
    """What a field's value may be, the likeliest first."""
    value = _value_of(field)
    literal = _ANY_ESCAPE.sub(r"\1", value)
    is_quoted = len(value) > 2 and value[0] == value[-1] == '"'
    whole = field.removesuffix(";")  # as a maker that escapes nothing would mean it
    readings = [
        literal[1:-1] if is_quoted else "",
        literal,
        unquote(literal),  # WPA3's form of the code has percent signs.
        _STANDARD_ESCAPE.sub(r"\1", value),
        whole,
        value,
        field.partition(";")[0] if "\\;" in value else "",  # It may end in a bare backslash.
        html.unescape(whole) if re.search(r"&#?\w+;", whole) else "",
        literal.strip(),
        _ANY_ESCAPE.sub(r"\1", literal),  # escaped twice
    ]
    return tuple(dict.fromkeys(filter(None, readings)))


def _names(field: str) -> tuple[bytes, ...]:
    if not (escaped := _value_of(field)):
        return ()
    readings = _readings(field)
    names = [each.encode(errors="replace") for each in readings]
    with suppress(UnicodeEncodeError):  # An old router's accents are not UTF-8.
        names.append(readings[0].encode("latin-1"))
    with suppress(ValueError):
        from_hex = bytes.fromhex(escaped)
        is_likelier = _HEX_NAME.fullmatch(escaped) and _is_text(from_hex)
        names.insert(0 if is_likelier else len(names), from_hex)
    return tuple(dict.fromkeys(name for name in names if 0 < len(name) <= MAX_SSID_BYTES))


def _is_text(name: bytes) -> bool:
    text = name.decode(errors="replace")
    return text.isprintable() and "\ufffd" not in text
