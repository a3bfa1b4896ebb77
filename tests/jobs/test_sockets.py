"""The scanner's end and the jobs' real processes, started as systemd's sockets start them."""

import getpass
import queue
import socket
import subprocess
from contextlib import ExitStack, closing
from pathlib import Path

import pytest

from bench.live.running import BLADE
from device.controller.events import SticksChanged
from device.data.jobs import (
    Content,
    Failed,
    Join,
    Joined,
    Progress,
    Survey,
    SystemJob,
    Trouble,
    Update,
    Updated,
)
from device.data.wifi import network_of
from device.errors import BladeError
from device.jobs import serving
from device.jobs.stick import keeper
from device.runtime import job_caller
from tests.support.commands import assert_refused, blade, wait_until
from tests.support.exports import open_facts_csv
from tests.support.fakes.publisher import Reply
from tests.support.pictures import BEANS
from tests.support.sticks import FolderDrives

HOME = Join(network_of("WIFI:T:WPA;S:Home;P:hunter22;;"))


class Sockets:
    def __init__(self, folder, stack):
        self._folder, self._stack, self._events = folder, stack, queue.Queue()
        self.caller = stack.enter_context(closing(job_caller.JobClient(folder, self._events.put)))

    def call(self, request):
        """Returns the job's end of the call."""
        with socket.create_server(f"{self._folder}/{request.job}.sock", family=socket.AF_UNIX) as s:
            self.caller.start(request)
            return s.accept()[0]

    def run(self, request):
        with self.call(request) as call:
            command = [*BLADE, "job", request.job]
            process = subprocess.Popen(command, stdin=call, stderr=subprocess.PIPE, text=True)
        self._stack.enter_context(process)
        self._stack.callback(process.kill)
        return process

    def outcome(self):
        while isinstance(report := self._events.get(timeout=120).report, Progress):
            pass
        return report


@pytest.fixture
def sockets(tmp_path_factory):
    with ExitStack() as stack:
        yield Sockets(tmp_path_factory.mktemp("s"), stack)


def test_the_password_reaches_network_manager_and_nothing_else(sockets, manager, caplog):
    manager.add_router("Home", "hunter22")
    process = sockets.run(HOME)
    seen = b"".join(Path(f"/proc/{process.pid}/{f}").read_bytes() for f in ("cmdline", "environ"))
    assert sockets.outcome() == Joined("Home")
    assert "hunter" not in f"{seen} {process.stderr.read()} {caplog.text}"
    assert (process.wait(), manager.profiles()[0]["psk"]) == (0, "hunter22")


def test_an_update(sockets, publisher):
    publisher.content = open_facts_csv({"code": BEANS, "product_name": "Beans"})
    sockets.run(Update(None))
    assert sockets.outcome() == Updated(1)


def test_a_job_ends_when_the_scanner_hangs_up(sockets, publisher):
    publisher.usual_reply = Reply(status=503, body=b"", headers={"Retry-After": 100})
    process = sockets.run(Update(None))
    wait_until(lambda: publisher.starts)
    sockets.caller.stop(SystemJob.UPDATE)
    assert process.wait(30) == 0


def test_the_sticks_worker(tmp_path):
    (tmp_path / "list.txt").write_text("milk\n")
    work = keeper.worker_as_user(getpass.getuser())
    found = keeper.handle_request(FolderDrives(tmp_path), work, Survey(), print)
    assert [find.content for find in found.finds] == [Content.LIST]


def test_a_job_that_is_missing_dies_talks_nonsense_or_never_answers(sockets, monkeypatch):
    sockets.caller.start(HOME)
    assert sockets.outcome() == Failed(Trouble.NOT_INSTALLED)
    sockets.call(HOME).close()
    assert sockets.outcome() == Failed(Trouble.WIFI_DIED)
    with sockets.call(Survey()) as call:
        call.sendall(b"\n\xff[\n")
        assert sockets.outcome() == Failed(Trouble.STICK_DIED)
    monkeypatch.setattr(job_caller, "MAX_SILENCE_S", 0.2)
    with sockets.call(Update(None)):
        assert sockets.outcome() == Failed(Trouble.UPDATE_DIED)


def test_a_crash_does_not_repeat_the_password(sockets):
    def crash(request, tell):
        raise ValueError(request.network.passwords)

    with sockets.call(HOME) as call, pytest.raises(BladeError, match="ValueError") as crashed:
        serving.serve(call, Join, crash, on_hang_up=print)
    assert "hunter" not in str(crashed.value)
    assert crashed.value.__suppress_context__


def test_a_job_run_by_hand_says_why_it_cannot_be():
    assert_refused(blade("job", "wifi", stdin=subprocess.DEVNULL), "started by systemd")


def test_a_stick_is_noticed_coming_and_going(tmp_path, monkeypatch):
    monkeypatch.setenv("BLADE_STICKS_DIR", str(links := tmp_path / "links"))
    monkeypatch.setattr(job_caller, "LOOK_EVERY_S", 0.01)
    events = queue.Queue()
    with ExitStack() as stack:
        job_caller.watch_sticks(stack, events.put)
        links.mkdir()
        (links / "sda").touch()
        assert events.get(timeout=20) == SticksChanged(any_is_in=True)
        (links / "sda").unlink()
        links.rmdir()
        assert events.get(timeout=20) == SticksChanged(any_is_in=False)
