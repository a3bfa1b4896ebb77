"""Run the real `blade` command."""

import contextlib
import io
import json
import subprocess
import time
from unittest import mock

import pytest

from bench.live.running import BLADE, PATIENCE_S
from device.cli import main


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
