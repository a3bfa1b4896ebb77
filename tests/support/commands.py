"""Run the real `blade` command."""

import contextlib
import io
import json
import queue
import subprocess
import sys
import threading
import time
from unittest import mock

import pytest

from device.cli import main

BLADE = [sys.executable, "-m", "device"]
PATIENCE_S = 240  # Enough for a cold compile. Tests wait for events; they do not time them.


def blade(*arguments, **options):
    command = [*BLADE, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_S, **options)


def blade_here(*arguments):
    """The same in this process, which is quicker, for commands that start no workers."""
    arguments, out, errors = ["blade", *map(str, arguments)], io.StringIO(), io.StringIO()
    with (
        mock.patch("sys.argv", arguments),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(errors),
        pytest.raises(SystemExit) as ending,
    ):
        main()
    status = ending.value.code or 0
    return subprocess.CompletedProcess(arguments, status, out.getvalue(), errors.getvalue())


def events_of(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def assert_refused(result, cause):
    assert result.returncode == 2
    assert len((result.stdout + result.stderr).splitlines()) == 1, result.stdout + result.stderr
    assert cause in result.stderr


def wait_until(condition):
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)


class RunningScanner:
    def __init__(self, camera, stdin=subprocess.DEVNULL):
        command = [*BLADE, "run", "--json", "--camera", str(camera)]
        self.process = subprocess.Popen(
            command, stdin=stdin, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
        )
        self._events = queue.Queue()
        threading.Thread(target=self._listen, daemon=True).start()

    def __enter__(self):
        self.hear("Ready")
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.wait(PATIENCE_S)

    def next(self, kind):
        while event := self._events.get(timeout=PATIENCE_S):
            if event["event"] == kind:
                return event
        raise AssertionError(f"the scanner exited: {self.process.stderr.read()}")

    def hear(self, words):
        while words not in (text := self.next("speech")["text"]):
            pass
        return text

    def _listen(self):
        for line in self.process.stdout:
            self._events.put(json.loads(line))
        self._events.put(None)
