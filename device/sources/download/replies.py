"""Ask a web server for a file, and make sense of its reply."""

import datetime
import email.utils
import http.client
import re
import ssl
import time
import urllib.error
import urllib.request
from collections.abc import Mapping
from email.message import Message
from http import HTTPStatus
from importlib.metadata import version
from typing import IO, NamedTuple

from device.errors import BladeError
from device.sources.download.failures import (
    LoginPageError,
    NoNetworkError,
    ServerBusyError,
    ServerRefusedError,
)

TIMEOUT_S = 30
BLOCK_BYTES = 2**18
_LOGINS = (HTTPStatus.NETWORK_AUTHENTICATION_REQUIRED, HTTPStatus.PROXY_AUTHENTICATION_REQUIRED)
_BUSY = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS)
_OUT_OF_DATE = (9, 10)  # OpenSSL's codes for a certificate that is not valid yet, or no longer
_RANGE = re.compile(r"bytes (?:([0-9]{1,18})-([0-9]{1,18})|\*)/(?:([0-9]{1,18})|\*)")


class ByteRange(NamedTuple):
    """The part of a file that a reply holds. Whatever the server does not say is None."""

    start: int | None = None
    end: int | None = None  # just past its last byte
    total: int | None = None


class _CarefulRedirects(urllib.request.HTTPRedirectHandler):
    def redirect_request(
        self,
        req: urllib.request.Request,
        fp: IO[bytes],
        code: int,
        msg: str,
        headers: http.client.HTTPMessage,
        newurl: str,
    ) -> urllib.request.Request | None:
        """Never from https to http, nor to any other protocol."""
        if not newurl.lower().startswith(("https:", f"{req.type}:")):
            raise urllib.error.HTTPError(req.full_url, code, "an unsafe redirection", headers, fp)
        return super().redirect_request(req, fp, code, msg, headers, newurl)


def ask(url: str, headers: Mapping[str, str]) -> http.client.HTTPResponse | urllib.error.HTTPError:
    """Sends a GET. Status 416 to a Range request is returned; every other error is raised."""
    agent = {"User-Agent": f"BLaDE/{version('blade-scanner')}"}
    request = urllib.request.Request(url, headers={**agent, **headers})
    opener = urllib.request.build_opener(_CarefulRedirects)
    try:
        reply: http.client.HTTPResponse = opener.open(request, timeout=TIMEOUT_S)
    except urllib.error.HTTPError as error:
        if "Range" in headers and error.code == HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE:
            return error
        error.close()
        raise _failure_of_status(error) from error
    except (OSError, http.client.HTTPException) as error:
        raise _failure_of(error) from error
    return reply


def next_block(reply: http.client.HTTPResponse) -> bytes:
    try:
        return reply.read1(BLOCK_BYTES)
    except (OSError, http.client.HTTPException) as error:
        raise _failure_of(error) from error


def span_of(headers: Message) -> ByteRange:
    found = _RANGE.fullmatch(headers.get("Content-Range", "").strip())
    if found is None:
        return ByteRange()
    start, last, total = (int(each) if each else None for each in found.groups())
    return ByteRange(start, None if last is None else last + 1, total)


def _failure_of(error: OSError | http.client.HTTPException) -> BladeError:
    """Converts a network error to one of `failures`. The caller adds the URL to its message."""
    cause = error.reason if isinstance(error, urllib.error.URLError) else error
    if isinstance(cause, ssl.SSLCertVerificationError):
        if cause.verify_code in _OUT_OF_DATE:
            return ServerRefusedError("its certificate is out of date, or this clock is wrong")
        return LoginPageError("the certificate is not the server's; the network may want a login")
    if isinstance(cause, http.client.InvalidURL):
        return ServerRefusedError(str(cause))
    if isinstance(cause, http.client.IncompleteRead):
        return NoNetworkError("the connection closed early")
    return NoNetworkError(" ".join(str(cause).split())[:200])


def _failure_of_status(error: urllib.error.HTTPError) -> BladeError:
    status = " ".join(str(error).split())[:200]
    if error.code in _LOGINS:
        return LoginPageError(f"the network wants a login ({status})")
    if error.code < HTTPStatus.INTERNAL_SERVER_ERROR and error.code not in _BUSY:
        return ServerRefusedError(status)
    wait_s = _retry_after_s(error.headers)
    advice = f"; it asks for a pause of {wait_s:.0f} seconds" if wait_s else ""
    busy = ServerBusyError(f"the server is busy ({status}){advice}")
    busy.retry_after_s = wait_s
    return busy


def _retry_after_s(headers: Message) -> float | None:
    """Retry-After in seconds. A date is compared with the server's clock: a Pi's may be wrong."""
    said = headers.get("Retry-After", "").strip()
    if re.fullmatch("[0-9]+", said):
        return float(said)
    if (then := _seconds_of(said)) is None:
        return None
    return max(0.0, then - (_seconds_of(headers.get("Date", "")) or time.time()))


def _seconds_of(date: str) -> float | None:
    try:
        moment = email.utils.parsedate_to_datetime(date)
    except (ValueError, OverflowError):
        return None
    return moment.replace(tzinfo=moment.tzinfo or datetime.UTC).timestamp()
