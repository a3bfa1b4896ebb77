"""Fetch an export, carrying on from where an earlier try stopped.

Nothing that was fetched is dropped until another edition takes its place, and a file counts as
whole only if the server gave its length, or its end can be seen.
"""

import hashlib
import math
import re
import tempfile
import time
import urllib.error
import urllib.parse
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from device.data.storage.disk_space import is_full_disk
from device.errors import BladeError
from device.sources.common.progress import ImportStep, Meter, on_terminal
from device.sources.download.failures import (
    DiskFullError,
    ExportError,
    LoginPageError,
    NoNetworkError,
    ServerBusyError,
    ServerRefusedError,
)
from device.sources.download.partial import PartialFile
from device.sources.download.transfer import Transfer, UnprovenError

MAX_GB = 50
MAX_STALLED_TRIES = 3  # in a row that add no bytes, before giving up
RETRY_AFTER_S = 1.0  # times the number of stalled tries, unless the server says how long
MAX_WAIT_S = 120.0  # If the server asks for more, the download stops and says so.


@contextmanager
def fetched(addresses: Sequence[str], folder: Path, meter: Meter = on_terminal) -> Iterator[Path]:
    """Downloads the addresses, and yields the file, or a folder of several.

    The files are deleted if the block succeeds or raises ExportError, and otherwise kept.
    """
    jobs = [Download(address, folder, meter) for address in addresses]
    files = [job.fetch() for job in jobs]
    with tempfile.TemporaryDirectory() as together:
        path = files[0]
        if len(files) > 1:
            path = Path(together)
            for address, file in zip(addresses, files, strict=True):
                name = PurePosixPath(urllib.parse.urlsplit(address).path).name
                (path / name).symlink_to(file.absolute())
        try:
            yield path
        except ExportError as error:
            _discard(jobs)
            raise ExportError(str(error).replace(str(path), addresses[0])) from error
    _discard(jobs)


class Download:
    def __init__(self, url: str, folder: Path, meter: Meter = on_terminal) -> None:
        if not re.match(r"https?://[^/]", url, re.IGNORECASE):
            raise BladeError(f"cannot download {url}: give an http or https address")
        self._url, self._meter = url, meter
        self.path = folder / f"{hashlib.sha256(url.encode()).hexdigest()[:16]}.part"
        self.partial = PartialFile(self.path)

    def fetch(self) -> Path:
        furthest, stalled = self.partial.size(), 0
        while failure := self._try():
            stalled = 0 if self.partial.size() > furthest else stalled + 1
            furthest = max(furthest, self.partial.size())
            asked_s = failure.retry_after_s if isinstance(failure, ServerBusyError) else None
            wait_s = RETRY_AFTER_S * stalled if asked_s is None else asked_s
            is_transient = isinstance(failure, NoNetworkError | ServerBusyError | UnprovenError)
            if not is_transient or stalled >= MAX_STALLED_TRIES or wait_s > MAX_WAIT_S:
                advice = "; run the command again to resume" if self.partial.size() else ""
                cause = str(failure).removeprefix("cannot download: ")
                failure.args = (f"cannot download {self._url}: {cause}{advice}",)
                raise failure
            if asked_s:
                self._wait_as_asked(asked_s)
            else:
                time.sleep(wait_s)
        return self.path

    def _try(self) -> BladeError | None:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self._fetch_rest()
        except (NoNetworkError, LoginPageError, ServerRefusedError, DiskFullError) as failure:
            return failure
        except ValueError as error:  # a malformed URL
            return ServerRefusedError(str(error))
        except OSError as error:  # A disk error: `replies` has already converted network errors.
            kind = DiskFullError if is_full_disk(error) else BladeError
            return kind(f"cannot write {self.path}: {error.strerror}")
        return None

    def _wait_as_asked(self, seconds: float) -> None:
        with self._meter(ImportStep.WAITING, math.ceil(seconds), 0) as progress:
            for _ in range(math.ceil(seconds)):
                time.sleep(1)
                progress(1)

    def _fetch_rest(self) -> None:
        Transfer(self._url, self.partial, self._meter, MAX_GB).complete()


def _discard(jobs: Sequence[Download]) -> None:
    for job in jobs:
        job.partial.discard()
