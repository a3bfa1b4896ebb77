"""`blade run`, and the commands that talk to it."""

import json
import os
import signal
import time
from functools import partial
from pathlib import Path

import click

from device.cli import DONE, options
from device.data.settings import data_dir
from device.output.transcript import print_for_the_journal, print_json, print_plain
from device.runtime import control_socket, systemd
from hw.buttons import Button


@click.command()
@options.camera
@options.json_events
@options.locator
@click.option(
    "--appliance",
    is_flag=True,
    help="For the service: wait for a missing camera, log little, and exit with 64 to power off.",
)
def run(camera: str, as_json: bool, locator: str, appliance: bool) -> int:
    """Run the scanner."""
    from device.replay.recording import open_source
    from device.runtime.daemon import Daemon

    systemd.log_with_priorities()
    if as_json:
        transcript = print_json
    elif appliance:
        transcript = print_for_the_journal
    else:
        transcript = print_plain
    daemon = Daemon(data_dir(), partial(open_source, camera), transcript, locator, appliance)
    _interrupt_on_signals()
    try:
        daemon.run()
    except KeyboardInterrupt:
        return DONE  # A signal to stop is a daemon's normal end.
    return systemd.POWER_OFF_STATUS if appliance else DONE


@click.command()
@click.argument("file", required=False, type=click.Path(dir_okay=False, path_type=Path))
@click.option(
    "--seconds", type=click.FloatRange(0, min_open=True), help="Default: until Control-C."
)
@click.option("--max-mb", type=click.FloatRange(0.01, 100_000), default=2000, show_default=True)
def record(file: Path | None, seconds: float | None, max_mb: float) -> None:
    """Save what the running scanner sees and does, for blade replay."""
    from device.runtime import recorder

    file = file or Path(time.strftime("%Y-%m-%d-%H%M%S.blade"))
    _interrupt_on_signals()
    os.nice(5)  # Compressing pictures must not take time from guidance.
    summary = recorder.record(data_dir(), file, round(max_mb * 1e6), seconds)
    click.echo(
        f"Saved {click.format_filename(file)}; {summary.ending}. Frames: {summary.frames}. "
        f"Pictures dropped: {summary.dropped}."
    )


@click.command()
@click.argument("button", type=click.Choice([b.value for b in Button], case_sensitive=False))
@click.option("--hold", is_flag=True, help="Hold the button instead of tapping it.")
def press(button: str, hold: bool) -> None:
    """Press a button on the running scanner."""
    control_socket.ask(data_dir(), {"command": "press", "button": button, "hold": hold})


@click.command()
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def status(as_json: bool) -> None:
    """Show what the running scanner is doing."""
    report = control_socket.ask(data_dir(), {"command": "status"})
    if as_json:
        click.echo(json.dumps(report))
        return
    click.echo(f"State: {report['state']}, in {report['mode']} mode, up for {report['uptime_s']} s")
    click.echo(f"Last answer: {report['last_answer'] or 'none'}")
    click.echo(f"Faults: {', '.join(report['faults']) or 'none'}")
    click.echo(f"Recording: {'on' if report['recording'] else 'off'}")
    if report["battery_percent"] is not None:
        click.echo(f"Battery: {report['battery_percent']} percent")
    for name, pid in report["workers"].items():
        rate = f", {report['rates'][name]} frames a second" if report["rates"][name] else ""
        click.echo(
            f"{name.title()} process: {pid or 'down'}, restarts: {report['restarts'][name]}{rate}"
        )
    for name, spread in report["latency_ms"].items():
        figures = (
            "{median} ms, 95th percentile {p95} ms".format_map(spread) if spread else "no scan yet"
        )
        click.echo(f"{name.replace('_', ' ').capitalize()}: {figures}")


def _interrupt_on_signals() -> None:
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.default_int_handler)
