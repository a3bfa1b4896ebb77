from collections.abc import Iterable

import click


def print_row(cells: Iterable[object]) -> None:
    click.echo("| " + " | ".join(map(str, cells)) + " |")


def print_header(cells: Iterable[object]) -> None:
    headings = list(cells)
    click.echo()
    print_row(headings)
    click.echo("|---" * len(headings) + "|")
