"""`blade run`, and the commands that talk to it."""

import json
import signal
from functools import partial

import click

from device import control
from device.cli import options
from device.settings import data_dir
from device.transcript import print_json, print_plain
from hw.buttons import Button


@click.command()
@click.option(
    "--camera",
    default="pi",
    metavar="pi|N|PATH",
    help="The Pi camera (default), webcam N, or a video or image folder in a loop.",
)
@options.json_events
@options.locator
def run(camera: str, as_json: bool, locator: str) -> None:
    """Run the scanner."""
    from device.daemon import Daemon
    from hw.camera import open_camera

    daemon = Daemon(
        data_dir(), partial(open_camera, camera), print_json if as_json else print_plain, locator
    )
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.default_int_handler)
    try:
        daemon.run()
    except KeyboardInterrupt:
        return  # Being asked to stop is how a daemon ends well.


@click.command()
@click.argument("button", type=click.Choice([b.value for b in Button], case_sensitive=False))
@click.option("--hold", is_flag=True, help="Hold the button instead of tapping it.")
def press(button: str, hold: bool) -> None:
    """Press a button on the running scanner."""
    control.ask(data_dir(), {"command": "press", "button": button, "hold": hold})


@click.command()
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def status(as_json: bool) -> None:
    """Show what the running scanner is doing."""
    report = control.ask(data_dir(), {"command": "status"})
    if as_json:
        click.echo(json.dumps(report))
        return
    click.echo(f"State: {report['state']}")
    click.echo(f"Last answer: {report['last_answer'] or 'none'}")
    for name, pid in report["workers"].items():
        click.echo(f"{name.title()} process: {pid}")
