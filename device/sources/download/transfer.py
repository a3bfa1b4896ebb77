"""One try at a download."""

import http.client
import logging
import urllib.error
from collections.abc import Iterator
from http import HTTPStatus
from itertools import chain

from device.data.storage.disk_space import need_room
from device.sources.common.progress import ImportStep, Meter
from device.sources.download.failures import LoginPageError, NoNetworkError, ServerRefusedError
from device.sources.download.partial import Edition, PartialFile
from device.sources.download.replies import ask, next_block, span_of
from device.sources.formats.lines import OPENING_BYTES, Progress, first_line_in
from device.sources.importing import opens_like_an_export

log = logging.getLogger(__name__)


class UnprovenError(ServerRefusedError):
    """The download cannot be shown to be complete. Another try may settle it."""


class Transfer:
    def __init__(self, url: str, partial: PartialFile, meter: Meter, max_gb: float) -> None:
        self._url, self._partial, self._meter, self._max_gb = url, partial, meter, max_gb

    def complete(self) -> None:
        """Returns only once the file is whole."""
        if not (self._partial.size() and self._resume()):
            self._start()

    def _resume(self) -> bool:
        """Fetches the rest with a Range request. False if the download must start again."""
        have, edition = self._partial.size(), self._partial.edition()
        if not edition.validator:
            return False
        reply = ask(self._url, {"Range": f"bytes={have}-", "If-Range": edition.validator})
        with reply:
            span = span_of(reply.headers)
            if isinstance(reply, urllib.error.HTTPError):  # There is nothing past what is here.
                same_tag = reply.headers.get("ETag", edition.tag) == edition.tag
                return same_tag and span.total == have and edition.total in (None, have)
            if reply.status != HTTPStatus.PARTIAL_CONTENT:
                self._save_from_start(reply)
                return True
            if span.start != have or span.end is None or span.end <= have:
                return False
            total = span.total or edition.total
            adds_up = reply.length in (None, span.end - have) and span.end <= (total or span.end)
            if not (adds_up and edition.is_same_as(Edition.of(reply.headers, span.total))):
                return False
            log.info("Resuming after %d bytes.", have)
            self._check_room(total)
            with self._meter(ImportStep.DOWNLOADING, total, have) as progress:
                self._partial.extend(self._blocks(reply, have, span.end, progress))
        if self._partial.size() != total:
            raise NoNetworkError("the server sent only part of the file")
        return True

    def _start(self) -> None:
        with ask(self._url, {}) as reply:
            assert not isinstance(reply, urllib.error.HTTPError)
            self._save_from_start(reply)

    def _save_from_start(self, reply: http.client.HTTPResponse) -> None:
        end, total = _extent_of(reply)
        with self._meter(ImportStep.DOWNLOADING, total, 0) as progress:
            blocks = self._blocks(reply, 0, end, progress)
            opening, cut = _opening_of(blocks)
            self._check_opening(opening, reply, cut)
            self._check_room(total)
            rest = _raising(cut) if cut else blocks
            edition = Edition.of(reply.headers, total)
            # A chunked reply has its own mark for the end, so a cut raises an error.
            is_marked = bool(reply.chunked) and reply.status != HTTPStatus.PARTIAL_CONTENT
            is_sure = is_marked or total is not None
            size = self._partial.rewrite(chain([opening], rest), edition, is_marked)
        if not is_sure:
            self._prove_whole(size, edition)
        elif total not in (None, size):
            raise NoNetworkError("the server sent only part of the file")

    def _check_opening(
        self, opening: bytes, reply: http.client.HTTPResponse, cut: NoNetworkError | None
    ) -> None:
        """Raises if the first bytes are a login or error page, before they can overwrite data."""
        is_export = opens_like_an_export(opening)
        is_page = reply.headers.get_content_type() in ("text/html", "application/xhtml+xml")
        if not is_export and (is_page or first_line_in(opening).startswith(b"<")):
            raise LoginPageError(
                "it is a web page, not a product export; the network may want a login"
            )
        ours = self._partial.opening()
        # An error in JSON passes for JSONL, so a short reply must also start as ours does.
        is_alike = is_export and (opening[:2] == ours[:2] or len(opening) >= OPENING_BYTES)
        if opens_like_an_export(ours) and not (is_alike or (cut and ours.startswith(opening))):
            raise cut or UnprovenError("what the server now sends is not a product export")

    def _prove_whole(self, size: int, edition: Edition) -> None:
        """Raises unless a file of no stated length is complete: a cut looks just like its end."""
        if self._partial.size() == size and self._partial.is_complete_archive():
            return
        if not self._ends_at(size):
            path = self._partial.path
            raise UnprovenError(f"the server gives no length, so {path} may be cut short")
        self._partial.set_edition(edition, size)

    def _ends_at(self, size: int) -> bool:
        with ask(self._url, {"Range": f"bytes={size}-"}) as reply:
            return isinstance(reply, urllib.error.HTTPError) and (
                span_of(reply.headers).total == size
            )

    def _check_room(self, total: int | None) -> None:
        self._check_size(total or 0)
        need_room(self._partial.path.parent, (total or 0) - self._partial.size(), "download")

    def _check_size(self, size: int) -> None:
        if size > self._max_gb * 10**9:
            raise ServerRefusedError(f"it is larger than the limit of {self._max_gb} GB")

    def _blocks(
        self, reply: http.client.HTTPResponse, at: int, end: int | None, progress: Progress
    ) -> Iterator[bytes]:
        while at != end and (block := next_block(reply)):
            block = block if end is None else block[: end - at]
            at += len(block)
            self._check_size(at)
            yield block
            progress(len(block))
        if end is not None and at < end:
            raise NoNetworkError("the connection closed early")


def _extent_of(reply: http.client.HTTPResponse) -> tuple[int | None, int | None]:
    """The length of a reply that starts the file, and the length of the file."""
    span = span_of(reply.headers)
    is_part = reply.status == HTTPStatus.PARTIAL_CONTENT
    if not is_part and reply.status != HTTPStatus.OK:
        raise ServerRefusedError(f"the server sent no file (HTTP status {reply.status})")
    if span.start or (is_part and span.start is None):
        raise ServerRefusedError("the server sent the wrong part of the file")
    if span.start is None:
        return reply.length, reply.length
    return span.end, span.total  # Some servers send a part under the status of a whole.


def _opening_of(blocks: Iterator[bytes]) -> tuple[bytes, NoNetworkError | None]:
    """Enough to tell a page from data, or else as much as came before a cut."""
    opening = b""
    try:
        while len(opening) < OPENING_BYTES and (block := next(blocks, b"")):
            opening += block
    except NoNetworkError as cut:
        return opening, cut
    return opening, None


def _raising(cut: NoNetworkError) -> Iterator[bytes]:
    yield from ()
    raise cut
