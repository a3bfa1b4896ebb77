"""The fork server and its workers, with small stages in place of the vision code."""

import os
import signal
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import replace
from multiprocessing.connection import wait
from pathlib import Path

import pytest

from bench.live.footprint import family_of, files_mb, private_mb
from device.pipeline.messages import DecodeResult
from device.pipeline.runners.live import Supervisor
from device.pipeline.slots import FrameRef
from device.pipeline.stage import Setup, Stage
from device.pipeline.stages.capture import CAPTURE
from device.pipeline.stages.registry import slots_for
from tests.support.commands import wait_until
from tests.support.fakes.small_stages import TABLE_MB, Broken, Heavy, SmallCamera, Threaded

FIRST = Stage("first", FrameRef, DecodeResult, lambda setup: Heavy, event=lambda _: "first")
SECOND = replace(FIRST, name="second", event=lambda _: "second")


def supervising(*stages):
    stages = [CAPTURE, *stages]
    return closing(Supervisor(Setup(slots_for(stages), SmallCamera, live=True), stages))


def run(supervisor, is_done):
    events, deadline = [], time.monotonic() + 60
    supervisor.start_scan()
    while not is_done(events):
        assert time.monotonic() < deadline
        supervisor.dispatch()
        wait(supervisor.connections, 0.05)
        events += [event for _, event in supervisor.collect() if event]
    return events


def both_answer(events):
    return "first" in events and "second" in events


def parent_of(pid):
    return int(Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[1])


def is_running(pid):
    try:
        return ") Z " not in Path(f"/proc/{pid}/stat").read_text()
    except OSError:
        return False


def test_the_workers_share_what_was_loaded_and_the_camera_is_never_forked():
    with supervising(FIRST, SECOND) as supervisor:
        run(supervisor, both_answer)
        camera, first, second = supervisor.pids.values()
        server = parent_of(first)
        assert parent_of(second) == server != os.getpid()
        assert parent_of(camera) == parent_of(server) == os.getpid()
        assert 2 * TABLE_MB < private_mb(family_of(server)) < 3 * TABLE_MB
        [frames_mb] = (size for name, size in files_mb([camera, first]).items() if "frames" in name)
        assert 0 < frames_mb < 0.1  # Only the pages that a small frame fills.
    assert not any(map(is_running, (camera, first, second, server)))


@pytest.mark.parametrize(
    "signals",
    [
        {"first": signal.SIGKILL},
        {"first": signal.SIGSTOP},
        {"server": signal.SIGKILL},
        {"server": signal.SIGSTOP},
        {"server": signal.SIGSTOP, "first": signal.SIGKILL},  # It is needed while it hangs.
    ],
)
def test_a_killed_or_hung_process_is_replaced_with_no_fault_announced(signals):
    with supervising(FIRST, SECOND) as supervisor:
        run(supervisor, both_answer)
        pids = supervisor.pids | {"server": parent_of(supervisor.pids["first"])}
        for name, number in signals.items():
            os.kill(pids[name], number)
        lost = [pids[name] for name in ("first", "second", "server")]
        lost = lost if "server" in signals else lost[:1]
        events = run(supervisor, lambda _: not any(map(is_running, lost)))
        events += run(supervisor, lambda new: both_answer(new[4:]))
        assert set(events) == {"first", "second"}
        assert supervisor.restarts == {"capture": 0, "first": 1, "second": len(lost) // 3}
        assert parent_of(supervisor.pids["first"]) == parent_of(supervisor.pids["second"])


def test_a_process_with_a_thread_never_forks(caplog):
    with supervising(FIRST, replace(SECOND, maker=lambda setup: Threaded)) as supervisor:
        assert set(run(supervisor, both_answer)) == {"first", "second"}
        assert set(map(parent_of, supervisor.pids.values())) == {os.getpid()}
    assert "has started a thread" in caplog.text


def test_a_stage_that_cannot_be_made_tells_its_cause_and_spares_the_others():
    with supervising(FIRST, replace(SECOND, maker=lambda setup: Broken)) as supervisor:
        events = run(supervisor, lambda events: "first" in events and len(set(events)) == 2)
    [fault] = set(events) - {"first"}
    assert fault.cause == "its table is missing"


def test_not_even_a_hung_process_outlives_a_killed_daemon():
    code = """
import time
from tests.pipeline.test_forkserver import *
with supervising(FIRST, SECOND) as supervisor:
    run(supervisor, both_answer)
    print(flush=True)
    time.sleep(60)
"""
    root = Path(__file__).parents[2]
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, cwd=root) as daemon:
        daemon.stdout.readline()
        workers = family_of(daemon.pid)[1:]
        for pid in workers:
            os.kill(pid, signal.SIGSTOP)
        daemon.kill()
    assert len(workers) == 4
    wait_until(lambda: not any(map(is_running, workers)))
