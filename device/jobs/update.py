"""Download and import all that suits the user's country."""

import logging
import os
import time
from contextlib import suppress
from pathlib import Path, PurePosixPath
from urllib.parse import urlsplit

from device.data.catalog.lookup import Catalog
from device.data.import_warnings import collected, pass_on, summarised
from device.data.jobs import Phase, Progress, Skipped, Trouble, Update, Updated
from device.errors import BladeError
from device.jobs.catalog_age import updated_at
from device.jobs.network_manager import is_on_a_free_network
from device.jobs.serving import JobError, ReportProgress, trouble_with_storage
from device.sources import download_addresses, updating
from device.sources.common.countries import country_slugs
from device.sources.common.progress import Advance, ImportStep, calling
from device.sources.common.tally import ROUTINE_CONCERNS
from device.sources.download.failures import (
    ExportError,
    LoginPageError,
    NoNetworkError,
    ServerRefusedError,
)
from device.sources.limits.refusal import UnusableError

STALE_AFTER_S = 7 * 24 * 3600
_PHASES = {
    ImportStep.DOWNLOADING: Phase.DOWNLOADING,
    ImportStep.WAITING: Phase.WAITING,
    ImportStep.IMPORTING: Phase.IMPORTING,
}

log = logging.getLogger(__name__)


def update(folder: Path, request: Update, tell: ReportProgress) -> Updated | Skipped:
    if request.only_if_stale and not _is_stale(folder):
        return Skipped()
    if request.unasked and not is_on_a_free_network():
        return Skipped()
    plan = updating.plan_for(request.country)
    watcher, missed = _Watcher(tell, len(plan)), 0
    try:
        with collected() as warnings:
            for watcher.part, offer in enumerate(plan, 1):
                country = _known_to_exports(request.country)
                missed += not _fetch(offer.name, folder, country, watcher)
        pass_on(warnings)  # to the journal
        if missed == len(plan):
            raise JobError(Trouble.SERVER)
        news = summarised(each for each in warnings if each.concern not in ROUTINE_CONCERNS)
        return Updated(Catalog(folder).imported.count(), not missed, news)
    except JobError:
        raise
    except (BladeError, OSError) as error:
        raise JobError(_trouble_of(error, watcher.has_advanced), str(error)) from error


class _Watcher:
    def __init__(self, tell: ReportProgress, parts: int) -> None:
        self.part, self.has_advanced = 1, False
        self._tell, self._parts = tell, parts
        self._first: Advance | None = None

    def __call__(self, advance: Advance) -> None:
        is_waiting = advance.stage is ImportStep.WAITING
        self._first = self._first or advance
        self.has_advanced |= advance != self._first and not is_waiting
        percent = None if is_waiting else advance.percent
        self._tell(Progress(_PHASES[advance.stage], percent, self.part, self._parts))


def _fetch(name: str, folder: Path, country: str | None, watcher: _Watcher) -> bool:
    """Downloads and imports one export. False if it failed but the others may still work."""
    try:
        with updating.downloaded(_addresses(name), folder, calling(watcher)) as (path, kind):
            updating.import_file(path, kind, folder, country, watcher)
    except (ServerRefusedError, ExportError, UnusableError) as error:
        if trouble_with_storage(error):
            raise
        log.warning("%s", error)
        return False
    return True


def _addresses(name: str) -> list[str]:
    """An export's URLs. With BLADE_MIRROR set, the same file names under that URL."""
    usual = download_addresses()[name]
    if mirror := os.environ.get("BLADE_MIRROR"):
        return [f"{mirror.rstrip('/')}/{PurePosixPath(urlsplit(each).path).name}" for each in usual]
    return list(usual)


def _known_to_exports(country: str | None) -> str | None:
    """The country, or None (no filter) if ISO 3166 lacks it, as it does Kosovo."""
    with suppress(BladeError):
        return country if country_slugs([country or ""]) else None
    return None


def _is_stale(folder: Path) -> bool:
    try:
        last = updated_at(Catalog(folder))
    except BladeError:
        return True
    return last is None or abs(time.time() - last) >= STALE_AFTER_S


def _trouble_of(error: Exception, has_advanced: bool) -> Trouble:
    if isinstance(error, NoNetworkError):
        return Trouble.CUT_OFF if has_advanced else Trouble.NO_NETWORK
    if isinstance(error, LoginPageError):
        return Trouble.LOGIN_PAGE
    return trouble_with_storage(error) or Trouble.OWN_DATA
