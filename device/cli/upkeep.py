"""`blade doctor`, and the steps that the installer and the service run."""

import json
import time
from contextlib import closing
from dataclasses import asdict

import click

from device.cli import DONE, options
from device.data.settings import data_dir, salvage_settings

NEEDS_REPAIR = 1


@click.command()
@options.camera
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object for each part.")
def doctor(camera: str, as_json: bool) -> int:
    """Check each part, and say how to mend it."""
    from device.runtime.doctor import examine

    broken = 0
    for finding in examine(data_dir(), camera):
        broken += finding.needs_repair
        if finding.ok:
            verdict = "OK"
        elif finding.needs_repair:
            verdict = "FAILED"
        else:
            verdict = "absent"
        state = ", ".join(filter(None, (verdict, finding.detail.rstrip(".!"))))
        words = f"{finding.part.capitalize()}: {state}."
        fields = asdict(finding) | {"remedy": finding.remedy}
        click.echo(json.dumps(fields) if as_json else f"{words} {finding.remedy}".strip())
    if not as_json:
        click.echo(f"Parts to mend: {broken}.")
    return NEEDS_REPAIR if broken else DONE


@click.command("warm-up", hidden=True)
def warm_up() -> None:
    """Compile the vision code now, so that the first start is quick."""
    from device.pipeline.runners.lockstep import start_worker
    from device.pipeline.slots import FrameSlots
    from device.pipeline.stage import Setup
    from device.pipeline.stages.capture import CAPTURE
    from device.pipeline.stages.registry import STAGES

    started = time.monotonic()
    setup = Setup(FrameSlots(), open_camera=lambda: NotImplemented)
    vision = [stage for stage in STAGES if stage is not CAPTURE and not stage.optional]
    for worker in [start_worker(stage, setup) for stage in vision]:
        worker.receive()
    click.echo(f"The vision code is ready, after {time.monotonic() - started:.0f} seconds.")


@click.command("outputs-off", hidden=True)
def outputs_off() -> None:
    """Drive the motor's and the torch's pins low: a killed process can leave them high."""
    from hw.motor import GpioMotor
    from hw.torch import GpioTorch

    pins = salvage_settings(data_dir())[0].pins
    with closing(GpioMotor(pins.motor)), closing(GpioTorch(pins.torch)):
        pass
