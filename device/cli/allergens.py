"""`blade products allergens`: the list of what to warn of."""

import click

from device.data.allergens.avoided import meaning_of
from device.data.allergens.vocabulary import ALLERGENS
from device.data.catalog.lookup import Catalog
from device.data.settings import data_dir
from device.errors import BladeError
from device.sources.household.product_sheet import MAX_CELL
from device.sources.sheets.table import tidy_cell
from device.speech.text.formats import listed


@click.command()
@click.argument("action", required=False, type=click.Choice(["add", "remove"]))
@click.argument("names", nargs=-1)
def allergens(action: str | None, names: tuple[str, ...]) -> None:
    """Show, add or remove the allergens to be warned of."""
    own = Catalog(data_dir()).own
    typed = [
        word for name in names for each in name.split(",") if (word := tidy_cell(each).lower())
    ]
    if action and not typed:
        raise BladeError(f"name what to {action}, such as {', '.join(ALLERGENS)}")
    if any(len(word) > MAX_CELL or not any(map(str.isalpha, word)) for word in typed):
        raise BladeError(f"an allergen is a word of at most {MAX_CELL} characters")
    if action == "add":
        own.set_avoided([*own.avoided(), *typed])
    elif action == "remove":
        if absent := set(typed) - set(own.avoided()):
            raise BladeError(f"{absent.pop()!r} is not on the list: {', '.join(own.avoided())}")
        own.set_avoided([each for each in own.avoided() if each not in typed])
    for word in own.avoided():
        groups = meaning_of(word).groups
        if groups:
            click.echo(f"{word}: warns of {listed(groups)}.")
        else:
            click.echo(f"{word}: warns only of that very word.")
    if not own.avoided():
        click.echo("You have listed no allergens.")
