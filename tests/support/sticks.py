"""Sticks that are folders, and jobs that are done on the spot."""

import contextlib
from functools import partial

import msgspec

from device.controller.events import JobReported, SticksChanged
from device.data.jobs import Failed, Report, StickRequest, SystemJob
from device.jobs.serving import JobError
from device.jobs.stick import keeper, worker
from device.jobs.stick.drives import MountError, Volume
from tests.support.owner import Owned


class FolderDrives:
    def __init__(self, *folders):
        self.folders = list(folders)
        self.read_only = self.cannot_mount = self.cannot_unmount = False
        self.mounts = []  # whether each that is mounted now is writable

    def volumes(self):
        return [Volume(str(each), "vfat", 1, self.read_only) for each in self.folders] or None

    def is_still_in(self, volume):
        return volume.device in map(str, self.folders)

    @contextlib.contextmanager
    def mounted(self, volume, writable):
        if self.cannot_mount:
            raise MountError("mount failed")
        self.mounts.append(writable)
        yield volume.device
        if self.cannot_unmount:
            raise MountError("umount failed")
        self.mounts.pop()


class WithStick(Owned):
    def __init__(self, folder, drives, **settings):
        super().__init__(folder, **settings)
        self.drives, self._work = drives, partial(_work, folder)

    def plug_in(self):
        self.handle(SticksChanged(any_is_in=True))
        return self.let_it_work()

    def let_it_work(self):
        """Returns all that is then said."""
        before = len(self.said)
        request = _over_the_wire(self.jobs.started[-1], StickRequest)
        outcome = keeper.handle_request(self.drives, self._work, request, self._hear)
        self._hear(outcome)
        for _ in range(30):
            if self.state.news:
                self.wait(1)
        self.wait(1)
        return " ".join(self.said[before:])

    def _hear(self, report):
        self.handle(JobReported(SystemJob.STICK, _over_the_wire(report, Report)))


def _work(folder, mounted, tell):
    try:
        return worker.work(folder, mounted, tell)
    except JobError as error:
        return Failed(error.trouble)


def _over_the_wire(message, kind):
    return msgspec.json.decode(msgspec.json.encode(message), type=kind)
