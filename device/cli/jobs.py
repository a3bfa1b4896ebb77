"""`blade job ...`, which the jobs' systemd units run with their socket as standard input."""

import os
import signal
import socket
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import click

from device.data.countries import country_code
from device.data.jobs import Join, Outcome, StickRequest, Update
from device.data.settings import data_dir, salvage_settings
from device.errors import BladeError
from device.jobs.serving import ReportProgress, serve
from device.runtime import systemd


@click.group(hidden=True)
def job() -> None:
    """The work that the scanner's own service may not do."""


@job.command()
def wifi() -> None:
    """Join a network."""
    from device.jobs.wifi import join

    _serve(Join, join)


@job.command("wifi-country")
def wifi_country() -> None:
    """Apply the radio rules of the country in the settings."""
    from device.jobs.wifi import set_country

    if country := salvage_settings(data_dir())[0].country:
        set_country(country_code(country))


@job.command("update")
def update_() -> None:
    """Download and import the country's products."""
    from device.jobs.update import update

    _serve(Update, partial(update, data_dir()))


@job.command()
@click.option("--user", default="blade", help="Who opens the stick's files.")
def stick(user: str) -> None:
    """Mount a USB stick for one request."""
    from device.jobs.stick.drives import Drives
    from device.jobs.stick.keeper import handle_request, worker_as_user

    try:
        drives, work = Drives(user), worker_as_user(user)
    except KeyError:
        raise BladeError(f"there is no user {user}") from None
    _serve(StickRequest, partial(handle_request, drives, work))


@job.command("stick-files")
def stick_files() -> None:
    """Read or write the files of a mounted stick."""
    from device.jobs.stick.keeper import Mounted
    from device.jobs.stick.worker import work

    _serve(Mounted, partial(work, data_dir()))


def _serve(takes: Any, work: Callable[[Any, ReportProgress], Outcome]) -> None:
    try:
        call = socket.socket(fileno=os.dup(0))
    except OSError:
        raise BladeError("a job is started by systemd, with a socket as its input") from None
    with Path(os.devnull).open() as nothing:
        # A child that inherited the socket would keep it open if this job died.
        os.dup2(nothing.fileno(), 0)
    systemd.log_with_priorities()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with call:
            serve(call, takes, work, on_hang_up=partial(os.kill, os.getpid(), signal.SIGTERM))
    except KeyboardInterrupt:
        pass  # Being told to stop is no failure.
