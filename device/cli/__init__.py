"""The `blade` command. Workers import this module again, so it stays light."""

import logging
import os
import sys

import click

from device.errors import BladeError
from hw.errors import HardwareError

DONE, NOTHING_FOUND, BAD_INPUT = 0, 1, 2
INTERRUPTED = 130


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Each process has one core's work.
    logging.basicConfig(format="%(message)s")
    logging.getLogger("device").setLevel(logging.INFO)
    try:
        status = _commands().main(prog_name="blade", standalone_mode=False)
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
    click.echo("blade: " + " ".join(str(cause).split()), err=True)
    return BAD_INPUT


def _commands() -> click.Group:
    from device.cli import daemon, footage, products, scan, simulate, store, upkeep

    commands = [footage.demo, footage.replay, daemon.run, daemon.press, daemon.status]
    commands += [daemon.record, upkeep.doctor, upkeep.warm_up, upkeep.outputs_off]
    blade = click.Group(
        "blade",
        [
            *commands,
            scan.scan,
            products.products,
            store.store,
            store.shopping_list,
            simulate.simulate,
        ],
        help="BLaDE, a talking barcode scanner.",
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    return click.version_option(package_name="blade-scanner")(blade)
