"""The daemon's local socket: one line of JSON in, one line out."""

import contextlib
import json
import os
import socket
import socketserver
import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from device.errors import BladeError
from device.files import locked

SOCKET_NAME = "control.sock"
TIMEOUT_S = 3.0
MAX_LINE = 64 * 1024
LONGEST_ADDRESS = 100  # bytes; the kernel's limit is 108

Message = dict[str, Any]


def sole_daemon(folder: Path) -> contextlib.AbstractContextManager[None]:
    """Refuse to share a data folder, and with it the camera and the pins."""
    return locked(folder / "daemon.lock", f"a scanner is already running in {folder}")


@contextlib.contextmanager
def serving(folder: Path, answer: Callable[[Message], Message]) -> Iterator[None]:
    """Answer requests on other threads, so that a slow client never delays the tone."""

    class Handler(socketserver.StreamRequestHandler):
        timeout = TIMEOUT_S

        def handle(self) -> None:
            with contextlib.suppress(OSError):
                try:
                    reply = answer(json.loads(self.rfile.readline(MAX_LINE)))
                except (ValueError, KeyError, TypeError) as error:
                    reply = {"error": f"bad request: {error}"}
                self.wfile.write(json.dumps(reply).encode() + b"\n")

    path = folder / SOCKET_NAME
    path.unlink(missing_ok=True)  # left by a daemon that was killed
    with _address(folder) as address:
        server = socketserver.ThreadingUnixStreamServer(address, Handler)
    path.chmod(0o660)
    server.daemon_threads = True
    threading.Thread(target=server.serve_forever, name="control", daemon=True).start()
    try:
        yield
    finally:
        path.unlink(missing_ok=True)
        server.shutdown()
        server.server_close()


def ask(folder: Path, request: Message) -> Message:
    try:
        with socket.socket(socket.AF_UNIX) as client, _address(folder) as address:
            client.settimeout(TIMEOUT_S)
            client.connect(address)
            client.sendall(json.dumps(request).encode() + b"\n")
            with client.makefile("rb") as stream:
                reply: Message = json.loads(stream.readline(MAX_LINE))
    except (FileNotFoundError, ConnectionRefusedError):
        raise BladeError(f"no scanner is running in {folder}; start one with blade run") from None
    except (OSError, ValueError) as error:
        raise BladeError(f"the scanner in {folder} does not answer: {error}") from error
    if "error" in reply:
        raise BladeError(reply["error"])
    return reply


@contextlib.contextmanager
def _address(folder: Path) -> Iterator[str]:
    """The socket's path, or a short way to it if the folder lies deep."""
    if len(bytes(folder / SOCKET_NAME)) <= LONGEST_ADDRESS:
        yield str(folder / SOCKET_NAME)
        return
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        yield f"/proc/self/fd/{descriptor}/{SOCKET_NAME}"
    finally:
        os.close(descriptor)
