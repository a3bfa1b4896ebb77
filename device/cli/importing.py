"""`blade products import`, `download`, `export` and `credits`."""

from pathlib import Path

import click

from device.cli import options
from device.cli.refusals import nothing_usable, printing_warnings
from device.data.catalog.lookup import Catalog
from device.data.catalog.spelling import refresh_words
from device.data.countries import country_code
from device.data.settings import data_dir, salvage_settings
from device.errors import BladeError
from device.sources import credits_of, download_addresses
from device.sources.common.countries import country_slugs
from device.sources.common.progress import on_terminal
from device.sources.household.backup import write_backup
from device.sources.household.own_backup import contents_of
from device.sources.importing import import_export, recognise
from device.sources.kinds import Export, Options, Topic
from device.sources.updating import downloaded

country = click.option(
    "--country", "countries", multiple=True, help="Keep only food sold there. Repeatable."
)
fresh = click.option("--fresh", is_flag=True, help="Drop all earlier imports of public data.")


@click.command("import")
@click.argument("file", type=click.Path(path_type=Path))
@options.encoding
@click.option("--overwrite", is_flag=True, help="Let a backup replace newer names and labels.")
@country
@fresh
def import_(
    file: Path, encoding: str | None, overwrite: bool, countries: tuple[str, ...], fresh: bool
) -> None:
    """Add your own sheet (CSV or xlsx), a backup, or public data on food, medicines and more."""
    kind = recognise(file)
    if isinstance(kind, Export):
        _import_export(file, kind, country_slugs(countries), fresh)
        return
    if countries or fresh:
        raise BladeError(f"--country and --fresh are for public exports, and {file} is not one")
    with printing_warnings():
        report = kind.add(file, Catalog(data_dir()), Options(encoding, overwrite))
        if not report.summary:
            raise nothing_usable(file, report.refused)
        click.echo("\n".join(report.summary))


@click.command()
@click.argument("exports", nargs=-1, type=click.Choice(list(download_addresses())))
@click.option("--url", help="Fetch this address instead, such as a newer USDA edition.")
@country
@fresh
def download(
    exports: tuple[str, ...], url: str | None, countries: tuple[str, ...], fresh: bool
) -> None:
    """Fetch public exports and import them. Default: food. Run it again to resume."""
    if not countries and (own_country := salvage_settings(data_dir())[0].country):
        countries = (country_code(own_country),)
    wanted, addresses = country_slugs(countries), download_addresses()
    jobs = [(url,)] if url else [addresses[name] for name in exports or ["food"]]
    for place, job in enumerate(jobs):
        with downloaded(job, data_dir(), on_terminal) as (path, kind):
            _import_export(path, kind, wanted, fresh and place == 0)


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def export(file: Path) -> None:
    """Back up your names, labels, allergens, settings, store maps and list as one zip file."""
    if file.suffix.lower() in (".csv", ".xlsx", ".sqlite3", ".toml"):
        raise BladeError(f"a backup is a zip file; name it {file.with_suffix('.zip')}")
    belongings = Catalog(data_dir()).own.belongings()
    write_backup(file, belongings)
    click.echo(f"Saved {click.format_filename(file)}. {contents_of(belongings)}")


@click.command("credits")
def credits_() -> None:
    """Say where the imported data comes from, and under which licence."""
    credits = credits_of(Catalog(data_dir()).import_times())
    click.echo("\n".join(credits) or "No public data has been imported.")


def _import_export(file: Path, kind: Export, countries: frozenset[str], fresh: bool) -> None:
    what = "Recalls" if kind.topic is Topic.RECALLS else "Products"
    with printing_warnings():
        tally = import_export(file, kind, Catalog(data_dir()), countries, fresh)
        refresh_words(data_dir())
        click.echo(f"{what} imported: {tally.accepted}. Rows skipped: {tally.skipped.total()}.")
    click.echo(kind.credit)
