"""Whole packs in the hand: each style of guidance beside the deaf control.

Run as: python -m bench.turning [FOLDER]
"""

import math
import multiprocessing
import sys
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import click
import numpy as np

from bench.ocr import packs as print_packs
from bench.ocr.packs import SHARED_PACKS
from bench.tables import print_header, print_row
from device.data.settings import Style
from device.simulator.outcomes import summarise
from device.simulator.whole.listening import Saying
from device.simulator.whole.packs import WholePack, packs_in
from device.simulator.whole.slow_pipeline import PI_4_SLOWNESS, SECONDS_ON_A_PI_4
from device.simulator.whole.trial import PackOutcome, PackTrial, run_trial

DEAF = "deaf"
STYLES = [*(style.value for style in Style), DEAF]
FIRST_WORDS_S = 3.0
FRONT_S = 3.5  # A trial that starts on a front is followed for only this long.
QUOTE = "It says:"


def show_front(packs: Sequence[WholePack], seed: int) -> PackOutcome:
    return PackTrial(packs, seed, Style.BOTH, "front").run(limit_s=FRONT_S)


def quotes_of(outcome: PackOutcome) -> list[Saying]:
    return [saying for saying in outcome.sayings if saying.text.startswith(QUOTE)]


def first_true_words_at(outcome: PackOutcome, pack: print_packs.Pack) -> float:
    """When the answer begins, or a headline that names the pack."""
    times = [saying.starts_at for saying in quotes_of(outcome) if _names(saying, pack)]
    if outcome.seconds is not None and not outcome.wrong:
        times.append(outcome.seconds)
    return min(times, default=math.inf)


def _names(saying: Saying, pack: print_packs.Pack) -> bool:
    return pack.words_named(saying.text.removeprefix(QUOTE)) > 0


def print_style(name: str, outcomes: list[PackOutcome], named: Sequence[print_packs.Pack]) -> None:
    summary = summarise(name, outcomes)
    times = [f"{summary[key]} s" if summary[key] else "over 60 s" for key in ("median_s", "p90_s")]
    early = [first_true_words_at(each, named[each.pack]) <= FIRST_WORDS_S for each in outcomes]
    answered = f"{summary['read']} of {summary['trials']}"
    turns = f"{np.mean([each.turns for each in outcomes]):.1f}"
    print_row([name, answered, summary["wrong"], *times, turns, f"{np.mean(early):.0%}"])


def print_unanswered(
    outcomes_of: dict[str, list[PackOutcome]], named: Sequence[print_packs.Pack]
) -> None:
    """`blade simulate --transcript` shows the trial of a seed."""
    print_header(["style", "not answered: seed and pack"])
    for name, outcomes in outcomes_of.items():
        failed = [each for each in outcomes if each.seconds is None]
        print_row([name, ", ".join(f"{each.seed} {named[each.pack].brand}" for each in failed)])


def print_fronts(outcomes: list[PackOutcome], named: Sequence[print_packs.Pack]) -> None:
    print_header(["boxes shown by the front, with the barcode on the bottom", "measured"])
    right = sum(bool(each.first_turn_was_right) for each in outcomes)
    print_row(["the first turn is right", f"{right} of {len(outcomes)}"])
    quoted = [(quotes[0], each.pack) for each in outcomes if (quotes := quotes_of(each))]
    true = [saying.starts_at for saying, pack in quoted if _names(saying, named[pack])]
    print_row([f"a headline names it within {FRONT_S} s", f"{len(true)} of {len(outcomes)}"])
    print_row(["a headline does not name it", len(quoted) - len(true)])
    if true:
        print_row(["from the press to that headline, median", f"{np.median(true):.1f} s"])


def check_times(outcomes: Sequence[PackOutcome]) -> bool:
    """Whether the trials counted each kind of job as at least as slow as it is."""
    measured: dict[str, list[float]] = defaultdict(list)
    for outcome in outcomes:
        for kind, seconds in outcome.cpu_seconds.items():
            measured[kind] += seconds
    print_header(["job", "jobs", f"mean CPU time, times {PI_4_SLOWNESS}", "counted as"])
    means = {kind: PI_4_SLOWNESS * float(np.mean(each)) for kind, each in measured.items()}
    for kind, mean in sorted(means.items()):
        print_row([kind, len(measured[kind]), f"{mean:.3f} s", f"{SECONDS_ON_A_PI_4[kind]} s"])
    return all(mean <= SECONDS_ON_A_PI_4[kind] for kind, mean in means.items())


@click.command()
@click.argument("folder", default=SHARED_PACKS, type=click.Path(exists=True, path_type=Path))
@click.option("--trials", default=200, help="For each style.")
@click.option("--fronts", default=100, help="Short trials that start on a box's front.")
@click.option("--style", "styles", type=click.Choice(STYLES), multiple=True)
@click.option("--seed", default=0, help="The first trial's.")
@click.option("--processes", default=2)
def main(
    folder: Path, trials: int, fronts: int, styles: Sequence[str], seed: int, processes: int
) -> None:
    packs, named = packs_in(folder), print_packs.packs_in(folder)
    outcomes_of: dict[str, list[PackOutcome]] = {}
    with multiprocessing.get_context("spawn").Pool(processes) as pool:
        columns = ["answered", "wrongly", "median", "90th percentile", "turns"]
        print_header(["style", *columns, f"true words within {FIRST_WORDS_S:.0f} s"])
        for name in (styles or STYLES) if trials else ():
            attempt = partial(run_trial, packs, None if name == DEAF else Style(name), "default")
            outcomes = pool.map(attempt, range(seed, seed + trials), chunksize=1)
            print_style(name, outcomes, named)
            if held_out := [each for each in outcomes if named[each.pack].held_out]:
                print_style(f"{name}, held-out packs", held_out, named)
            outcomes_of[name] = outcomes
        print_unanswered(outcomes_of, named)
        is_wanted = [(pack.shape, pack.face) == ("box", "bottom") for pack in packs]
        seeds = [at for at in range(seed, seed + fronts * len(packs)) if is_wanted[at % len(packs)]]
        if seeds:
            print_fronts(pool.map(partial(show_front, packs), seeds[:fronts]), named)
    guided = [each for name in outcomes_of.keys() - {DEAF} for each in outcomes_of[name]]
    sys.exit(0 if check_times(guided) else "Some jobs are slower than the trials counted them.")


if __name__ == "__main__":
    main()
