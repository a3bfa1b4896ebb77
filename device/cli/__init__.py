"""The `blade` command. `COMMANDS` names the module and function of each subcommand.

Only the one that is run is imported, so this module stays light. Docstrings of commands are their
`--help`.
"""

import io
import logging
import os
import sys
from importlib import import_module

import click

from device.errors import BladeError
from hw.errors import HardwareError

DONE, NOTHING_FOUND, BAD_INPUT = 0, 1, 2
INTERRUPTED = 130
COMMANDS = {
    "demo": "footage.demo",
    "run": "daemon.run",
    "press": "daemon.press",
    "status": "daemon.status",
    "doctor": "upkeep.doctor",
    "record": "daemon.record",
    "replay": "footage.replay",
    "scan": "scan.scan",
    "products": "products.products",
    "store": "store.store",
    "list": "store.list_",
    "simulate": "simulate.simulate",
    "job": "jobs.job",
    "warm-up": "upkeep.warm_up",
    "outputs-off": "upkeep.outputs_off",
}


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Each process has one core's work.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # A name must not crash a terminal that lacks é.
    logging.basicConfig(format="%(message)s")
    logging.getLogger("device").setLevel(logging.INFO)
    try:
        status = _blade.main(prog_name="blade", standalone_mode=False)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        status = BAD_INPUT
    except click.ClickException as error:
        status = complain(error.format_message())
    except (BladeError, HardwareError) as error:
        status = complain(error)
    except OSError as error:
        status = complain(f"{error.filename}: {error.strerror}" if error.filename else error)
    except click.Abort:
        status = INTERRUPTED
    sys.exit(status)


def complain(cause: object) -> int:
    """Print an error on one line, and return the exit status for bad input."""
    click.echo("blade: " + " ".join(str(cause).split()), err=True)
    return BAD_INPUT


class _LazyGroup(click.Group):
    """Loads only the command that is run, which spares the daemon memory and time."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module, function = COMMANDS[cmd_name].split(".")
        command: click.Command = getattr(import_module(f"{__name__}.{module}"), function)
        return command


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="blade-scanner")
def _blade() -> None:
    """BLaDE, a talking barcode scanner."""
