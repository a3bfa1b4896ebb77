"""Bring the catalog up to date without a terminal: what to fetch, and fetching it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from device.data.catalog.lookup import Catalog
from device.data.countries import country_code
from device.data.storage.files import locked
from device.errors import BladeError
from device.sources import all_exports, download_addresses
from device.sources.common.countries import country_slugs
from device.sources.common.progress import Advance, Meter, calling
from device.sources.common.tally import ExportError
from device.sources.download.download import fetched
from device.sources.importing import import_export, recognise
from device.sources.kinds import Export, Offer, Topic

Watcher = Callable[[Advance], object]


def plan_for(country: str | None, books: bool = False) -> list[Offer]:
    """The downloads for a country, smallest first, so that recalls do not wait for food."""
    code = _code_of(country)
    offers = [each.offer for each in all_exports() if each.offer]
    wanted = [
        offer
        for offer in offers
        if offer.country in (None, code) and (books or offer.topic is not Topic.BOOKS)
    ]
    return sorted(wanted, key=lambda offer: offer.megabytes)


def update(
    name: str, folder: Path, country: str | None = None, on_progress: Watcher = lambda advance: None
) -> int:
    """Download and import one export, and return how many products or recalls it stored.

    Call again to resume.
    """
    with downloaded(download_addresses()[name], folder, calling(on_progress)) as (path, kind):
        return import_file(path, kind, folder, country, on_progress)


def import_file(
    path: Path,
    kind: Export,
    folder: Path,
    country: str | None = None,
    on_progress: Watcher = lambda advance: None,
) -> int:
    from device.data.catalog.spelling import refresh_words

    code = _code_of(country)
    countries = country_slugs([code] if code else [])
    tally = import_export(path, kind, Catalog(folder), countries, meter=calling(on_progress))
    refresh_words(folder)
    return tally.accepted


@contextmanager
def downloaded(
    addresses: Sequence[str], folder: Path, meter: Meter
) -> Iterator[tuple[Path, Export]]:
    """Downloads one export, to be imported inside the block. `folder` is the data folder."""
    with (
        locked(folder / "download.lock", "another download is running; wait for it"),
        fetched(addresses, folder / "downloads", meter) as path,
    ):
        if not isinstance(kind := recognise(path), Export):
            raise ExportError(f"cannot import {path}: it is not a product export")
        yield path, kind


def _code_of(country: str | None) -> str | None:
    try:
        return country_code(country) if country else None
    except ValueError as error:
        raise BladeError(str(error)) from error
