"""A scanner whose jobs are played by the test."""

from device.controller.events import JobReported, Tick
from tests.support.handheld import Handheld
from tests.support.steps import do


class AskedJobs:
    def __init__(self):
        self.started, self.stopped = [], []

    def start(self, request):
        self.started.append(request)

    def stop(self, job):
        self.stopped.append(job)


class Owned(Handheld):
    def __init__(self, folder, products=(), jobs=None, **settings):
        self.jobs = jobs or AskedJobs()
        super().__init__(folder, products, jobs=self.jobs, **settings)

    def wait(self, seconds):
        """Passes time in an idle daemon's long ticks. It renders no sound, which would be slow."""
        until = self.state.now + seconds
        while self.state.now < until:
            self.handle(Tick(min(self.state.now + 0.25, until)))

    def do(self, *steps):
        return do(self, *steps)

    def report(self, report, seconds=15):
        """Sends a report from the last job that was started, and returns what is then said."""
        before = len(self.answers)
        self.handle(JobReported(self.jobs.started[-1].job, report))
        self.wait(seconds)
        return self.answers[before:]
