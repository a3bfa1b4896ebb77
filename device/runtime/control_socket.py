"""The daemon's local socket: one line of JSON in, one line out, and then perhaps a stream."""

import contextlib
import json
import logging
import os
import socket
import socketserver
import threading
from collections.abc import Callable, Generator, Iterator
from pathlib import Path
from typing import IO, Any

from device.data.storage.files import SHARED_WITH_GROUP, locked
from device.errors import BladeError

SOCKET_NAME = "control.sock"
TIMEOUT_S, STREAM_TIMEOUT_S = 3.0, 30.0
MAX_SILENCE_S = 120.0  # of a stream: a recording waits for a voice label to be made
MAX_LINE = 64 * 1024
MAX_ADDRESS_BYTES = 100  # bytes; the kernel's limit is 108

Message = dict[str, Any]
Answer = Message | Generator[bytes, None, None]

log = logging.getLogger(__name__)


def sole_daemon(folder: Path) -> contextlib.AbstractContextManager[None]:
    """Lock the data folder, so that no second daemon competes for the camera and the pins."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise BladeError(f"cannot use the data folder {folder}: {error.strerror}") from error
    # The folder itself is locked, which works on a read-only disk too.
    return locked(folder, f"a scanner is already running in {folder}")


@contextlib.contextmanager
def serving(folder: Path, answer: Callable[[Message], Answer]) -> Iterator[None]:
    """Answer requests on other threads, so that a slow client never delays the tone."""

    class Handler(socketserver.StreamRequestHandler):
        timeout = TIMEOUT_S

        def handle(self) -> None:
            with contextlib.suppress(OSError):
                try:
                    reply = answer(json.loads(self.rfile.readline(MAX_LINE)))
                except BladeError as error:
                    reply = {"error": str(error)}
                except (ValueError, KeyError, TypeError, RecursionError) as error:
                    reply = {"error": f"bad request: {error}"}
                if isinstance(reply, dict):
                    self.wfile.write(json.dumps(reply).encode() + b"\n")
                    return
                self.connection.settimeout(STREAM_TIMEOUT_S)
                with contextlib.closing(reply):
                    self.wfile.write(b"{}\n" + next(reply))
                    self.wfile.writelines(reply)

    path = folder / SOCKET_NAME
    server = socketserver.ThreadingUnixStreamServer("", Handler, bind_and_activate=False)
    server.daemon_threads = True
    with server, contextlib.ExitStack() as stack:
        try:
            path.unlink(missing_ok=True)  # left by a daemon that was killed
            with _address(folder) as address:
                server.socket.bind(address)
            stack.callback(path.unlink, missing_ok=True)
            path.chmod(SHARED_WITH_GROUP)  # before anyone can connect
            server.server_activate()
        except OSError as error:
            log.warning("There is no control socket: %s.", error)
        else:
            threading.Thread(target=server.serve_forever, name="control", daemon=True).start()
            stack.callback(server.shutdown)
        yield


def ask(folder: Path, request: Message) -> Message:
    """Send the running daemon a request, and return its reply."""
    with _connected(folder, request) as (reply, _):
        return reply


@contextlib.contextmanager
def streaming(folder: Path, request: Message) -> Iterator[IO[bytes]]:
    """Send the running daemon a request, and yield the stream that follows its reply."""
    with _connected(folder, request) as (_, stream):
        yield stream


@contextlib.contextmanager
def _connected(folder: Path, request: Message) -> Iterator[tuple[Message, IO[bytes]]]:
    with socket.socket(socket.AF_UNIX) as client, client.makefile("rb") as stream:
        try:
            client.settimeout(TIMEOUT_S)
            with _address(folder) as address:
                client.connect(address)
            client.sendall(json.dumps(request).encode() + b"\n")
            reply: Message = json.loads(stream.readline(MAX_LINE))
        except (FileNotFoundError, ConnectionRefusedError):
            raise BladeError(
                f"no scanner is running in {folder}; start one with blade run"
            ) from None
        except PermissionError:
            raise BladeError(f"only members of its group may use the scanner in {folder}") from None
        except (OSError, ValueError) as error:
            raise BladeError(f"the scanner in {folder} does not answer: {error}") from error
        if "error" in reply:
            raise BladeError(reply["error"])
        client.settimeout(MAX_SILENCE_S)
        yield reply, stream


@contextlib.contextmanager
def _address(folder: Path) -> Iterator[str]:
    """The socket's path, or an alias through /proc if that is too long to bind."""
    if len(bytes(folder / SOCKET_NAME)) <= MAX_ADDRESS_BYTES:
        yield str(folder / SOCKET_NAME)
        return
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        yield f"/proc/self/fd/{descriptor}/{SOCKET_NAME}"
    finally:
        os.close(descriptor)
