"""Mount the stick, have a process with no privilege do the work, unmount, and only then report."""

import logging
import os
import pwd
import socket
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import ExitStack

import msgspec

from device.data.jobs import (
    MAX_LINE,
    Failed,
    Import,
    Outcome,
    Phase,
    Progress,
    Report,
    Save,
    Skipped,
    StickRequest,
    Survey,
    Surveyed,
    Trouble,
)
from device.jobs.serving import ReportProgress
from device.jobs.stick.drives import Drives, MountError, Volume

WORKER = (sys.executable, "-P", "-m", "device", "job", "stick-files")
MAX_SILENCE_S = 80.0
EXIT_WAIT_S = 10.0  # for the worker to exit, before it is killed

log = logging.getLogger(__name__)


class Mounted(msgspec.Struct, frozen=True):
    """The request to the worker process, with the mount points."""

    request: StickRequest
    folders: dict[str, str]  # by the volume's device


Work = Callable[[Mounted, ReportProgress], Outcome]


def handle_request(
    drives: Drives, work: Work, request: StickRequest, tell: ReportProgress
) -> Outcome:
    """Serves one request: mounts the volumes that it needs, runs `work`, and unmounts."""
    volumes = drives.volumes()
    if volumes is None:
        return Skipped() if isinstance(request, Survey) else Failed(Trouble.STICK_GONE)
    if isinstance(request, Survey):
        tell(Progress(Phase.LOOKING))
    needed = _needed(volumes, request)
    try:
        outcome = _with_mounts(drives, needed, work, request, tell)
    except MountError as error:
        log.warning("%s", error)
        outcome = Failed(Trouble.STICK_NOT_WRITTEN)
    # An import that has ended well stands, whatever became of the stick afterwards.
    is_in_doubt = isinstance(outcome, Failed | Surveyed) or isinstance(request, Save)
    if is_in_doubt and not all(map(drives.is_still_in, needed)):
        return Failed(Trouble.STICK_GONE)
    return outcome


def worker_as_user(user: str, command: Sequence[str] = WORKER) -> Work:
    """A `Work` that runs `command` as `user`, and talks to it over a socket pair."""
    account = pwd.getpwnam(user)

    def work(mounted: Mounted, tell: ReportProgress) -> Outcome:
        ours, theirs = socket.socketpair()
        with ours:
            with theirs:
                worker = subprocess.Popen(
                    command,
                    stdin=theirs.fileno(),
                    cwd="/",
                    user=account.pw_uid,
                    group=account.pw_gid,
                    extra_groups=[] if os.geteuid() == 0 else None,
                )
            try:
                return _ask_worker(ours, mounted, tell)
            finally:
                ours.close()  # which asks it to stop
                _wait_for(worker)

    return work


def _needed(volumes: list[Volume], request: StickRequest) -> list[Volume]:
    if isinstance(request, Import):
        return [each for each in volumes if each.device == request.find.volume]
    if isinstance(request, Save):
        return [each for each in volumes if not each.read_only][:1]
    return volumes


def _with_mounts(
    drives: Drives, volumes: list[Volume], work: Work, request: StickRequest, tell: ReportProgress
) -> Outcome:
    is_saving = isinstance(request, Save)
    with ExitStack() as stack:
        folders = {}
        for volume in volumes:
            try:
                folders[volume.device] = str(stack.enter_context(drives.mounted(volume, is_saving)))
            except MountError as error:
                log.warning("%s", error)
        if not folders:
            return Failed(Trouble.STICK_READ_ONLY if is_saving else Trouble.STICK_UNREADABLE)
        return work(Mounted(request, folders), tell)


def _ask_worker(call: socket.socket, mounted: Mounted, tell: ReportProgress) -> Outcome:
    decoder = msgspec.json.Decoder(Report)
    call.settimeout(MAX_SILENCE_S)
    try:
        call.sendall(msgspec.json.encode(mounted) + b"\n")
        with call.makefile("rb") as lines:
            while line := lines.readline(MAX_LINE):
                if not line.strip():
                    continue
                report: Report = decoder.decode(line)
                if not isinstance(report, Progress):
                    return report
                tell(report)
    except (OSError, msgspec.DecodeError) as error:
        log.error("The stick's worker gave no outcome: %s.", error)
    return Failed(Trouble.STICK_DIED)


def _wait_for(worker: subprocess.Popen[bytes]) -> None:
    """Waits for the worker to exit, or kills it: its open files would block the unmount."""
    try:
        worker.wait(EXIT_WAIT_S)
    except subprocess.TimeoutExpired:
        worker.kill()
        worker.wait()
