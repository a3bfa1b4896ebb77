"""The user's own data as one zip file: a JSON manifest, and a WAV file for each voice label.

The settings, the maps and the list are in a member of their own, which the first release ignores.
"""

import hashlib
import logging
import zipfile
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any, TypeVar

import msgspec

from device.data.catalog.keys import OTHER_KEY, is_gtin
from device.data.catalog.own import Belongings, UnknownScan
from device.data.catalog.product import Product, VoiceLabel
from device.data.jobs import Trouble
from device.data.label_audio import frames_of
from device.data.settings import data_dir, personal_settings
from device.data.shop.copying import ShoppingCopy, copy_of
from device.data.shop.shopping import Shopping
from device.data.storage.files import replacing
from device.errors import BladeError
from device.sources.formats.lines import explained
from device.sources.limits.growth import check_stored, check_unpacked, max_unpacked
from device.sources.limits.refusal import UnusableError, damaged, too_large
from device.sources.limits.zips import check_whole, open_zip

MANIFEST = "blade-backup.json"
FORMAT_VERSION = 2  # Format 1 is the same, but all its keys are GTINs.
HOUSEHOLD, HOUSEHOLD_VERSION = "household.json", 1
MAX_MEMBER_MB, MAX_TOTAL_MB = 100, 1000
MAX_LABEL_MB = 1  # half a minute, which is twice as long as the microphone can record
MAX_SETTINGS_KB = 64  # They may be JSON of any shape, which takes twenty times its size in memory.
MAX_ALLERGENS = 1000  # Every scan looks for each of them.

Gtin = Annotated[str, msgspec.Meta(pattern=r"^[0-9]{14}\Z")]
Key = Annotated[str, msgspec.Meta(pattern=rf"^([0-9]{{14}}|{OTHER_KEY.pattern})\Z")]
Count = Annotated[int, msgspec.Meta(ge=0, le=2**37)]
Decoded = TypeVar("Decoded")

log = logging.getLogger(__name__)


class _Named(msgspec.Struct):
    gtin: Key
    name: str
    brand: str = ""
    size: str = ""
    ingredients: str = ""
    allergens: str = ""
    left_out: str = ""


class _Unknown(msgspec.Struct):
    gtin: Key
    scans: Count
    seen: Count


class _Version(msgspec.Struct):
    version: int


class _Manifest(_Version):
    products: list[_Named]
    labels: list[Key]
    stickers: list[Gtin]
    allergens: Annotated[list[str], msgspec.Meta(max_length=MAX_ALLERGENS)]
    unknown: list[_Unknown]
    has_household: bool = False  # Older backups do not say.


class _RawSettings(msgspec.Struct):
    settings: msgspec.Raw = msgspec.Raw()


class Household(_Version):
    settings: dict[str, Any] = {}  # personal settings only, not the hardware's
    shopping: ShoppingCopy = msgspec.field(default_factory=ShoppingCopy)
    is_whole: bool = True  # False if the settings or the maps were damaged, or have gone missing


def write_backup(path: Path, belongings: Belongings, folder: Path | None = None) -> bool:
    """Writes `belongings`, and the settings, maps and list in `folder` (or the data folder).

    Returns False if some of those were damaged, and left out. It is in format 1 if that can hold
    it all, so that an older BLaDE can restore it.
    """
    household = _household_in(folder or data_dir())
    keyed: list[Product | VoiceLabel | UnknownScan] = [
        *belongings.products,
        *belongings.labels,
        *belongings.unknown,
    ]
    manifest = _Manifest(
        1 if all(is_gtin(each.gtin) for each in keyed) else FORMAT_VERSION,
        [msgspec.convert(product._asdict(), _Named) for product in belongings.products],
        [label.gtin for label in belongings.labels],
        belongings.stickers,
        belongings.avoided,
        [_Unknown(**asdict(scan)) for scan in belongings.unknown],
        has_household=True,
    )
    members = {
        MANIFEST: msgspec.json.format(msgspec.json.encode(manifest)),
        **{_member(label.gtin): label.wav for label in belongings.labels},
        HOUSEHOLD: msgspec.json.encode(household),
    }
    with replacing(path) as draft:
        _write_zip(draft, members, zipfile.ZIP_DEFLATED)
        if sum(map(len, members.values())) > max_unpacked(draft.stat().st_size):
            _write_zip(draft, members, zipfile.ZIP_STORED)  # or `read_backup` would refuse it
    return household.is_whole


def read_backup(path: Path) -> tuple[Belongings, Household]:
    """Reads the whole backup, or raises. The first release's backups have an empty household."""
    with explained(path), open_zip(path) as archive:
        _check_size(archive, path)
        check_whole(archive)
        if MANIFEST not in archive.namelist():
            raise damaged(f"its {MANIFEST} is missing")
        manifest = _parse(archive.read(MANIFEST), _Manifest, FORMAT_VERSION)
        household = _read_household(archive, manifest)
        # A store's name is stored again with each of its labels.
        repeated = sum(len(store.name) * len(store.spots) for store in household.shopping.stores)
        check_stored(repeated, path.stat().st_size)
        belongings = Belongings(
            [Product(**msgspec.structs.asdict(named)) for named in manifest.products],
            [_read_label(archive, gtin) for gtin in dict.fromkeys(manifest.labels)],
            manifest.stickers,
            manifest.allergens,
            [UnknownScan(*msgspec.structs.astuple(scan)) for scan in manifest.unknown],
        )
        return belongings, household


def _write_zip(path: Path, members: dict[str, bytes], method: int) -> None:
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)


def _read_household(archive: zipfile.ZipFile, manifest: _Manifest) -> Household:
    if HOUSEHOLD not in archive.namelist():
        had_one = manifest.has_household or manifest.version > 1
        return Household(HOUSEHOLD_VERSION, is_whole=not had_one)
    text = archive.read(HOUSEHOLD)
    if len(_decoded(text, _RawSettings).settings) > MAX_SETTINGS_KB * 1024:
        raise too_large(f"its settings are larger than the limit of {MAX_SETTINGS_KB} KB")
    return _parse(text, Household, HOUSEHOLD_VERSION)


def _household_in(folder: Path) -> Household:
    """The settings, maps and list. Damaged parts are left out, so that the rest is saved."""
    household, damage = Household(HOUSEHOLD_VERSION), []
    try:
        household.settings = personal_settings(folder)
    except BladeError as error:
        damage.append(error)
    try:
        household.shopping = copy_of(Shopping(folder))
    except BladeError as error:
        damage.append(error)
    for cause in damage:
        log.warning("Left out of the backup: %s", cause)
    household.is_whole = not damage
    return household


def _check_size(archive: zipfile.ZipFile, path: Path) -> None:
    sizes = [member.file_size for member in archive.infolist()]
    if max(sizes, default=0) > MAX_MEMBER_MB * 2**20 or sum(sizes) > MAX_TOTAL_MB * 2**20:
        limits = f"{MAX_MEMBER_MB} MB a file and {MAX_TOTAL_MB} MB in all"
        raise too_large(f"it unpacks to more than the limit of {limits}")
    check_unpacked(sum(sizes), path.stat().st_size)


def _parse(text: bytes, kind: type[Decoded], newest: int) -> Decoded:
    if (version := _decoded(text, _Version).version) > newest:
        cause = f"the backup has format {version}; upgrade BLaDE to use it"
        raise UnusableError(Trouble.NEWER_BACKUP, cause)
    return _decoded(text, kind)


def _decoded(text: bytes, kind: type[Decoded]) -> Decoded:
    try:
        return msgspec.json.decode(text, type=kind)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise damaged(f"its manifest is damaged: {error}") from error


def _read_label(archive: zipfile.ZipFile, gtin: str) -> VoiceLabel:
    try:
        label = VoiceLabel(gtin, archive.read(_member(gtin)))
        frames_of(label.wav)
    except (KeyError, ValueError) as error:
        raise damaged(f"its recording {_member(gtin)} is missing or damaged") from error
    if len(label.wav) > MAX_LABEL_MB * 2**20:
        raise too_large(f"its recording {_member(gtin)} is over the limit of {MAX_LABEL_MB} MB")
    return label


def _member(key: str) -> str:
    """The zip path of a voice label. A key that is no GTIN is hashed: it may hold slashes."""
    name = key if is_gtin(key) else hashlib.sha256(key.encode()).hexdigest()
    return f"labels/{name}.wav"
