"""Importers for public exports and the user's own files, and the registry of them.

Start at `importing`, which recognises a file and runs its reader. To add a source, declare a `KIND`
(see `kinds`) in a new module, and list it in `MODULES`. `updating` adds the download.
"""

from collections.abc import Iterable
from importlib import import_module

from device.sources.kinds import Export, OwnFile

# Each module declares a KIND. The first to recognise a file reads it, and a sheet takes any file.
MODULES = (
    "device.sources.household.own_backup",
    "device.sources.food.usda",
    "device.sources.recalls.fda_recalls",
    "device.sources.recalls.rappel_conso",
    "device.sources.medicines.ndc",
    "device.sources.medicines.bdpm",
    "device.sources.open_library",
    "device.sources.food.open_facts_jsonl",
    "device.sources.food.open_facts_csv",
    "device.sources.household.own_sheet",
)


def all_kinds() -> list[Export | OwnFile]:
    return [import_module(name).KIND for name in MODULES]


def all_exports() -> list[Export]:
    return [kind for kind in all_kinds() if isinstance(kind, Export)]


def spoken_sources(sources: Iterable[int]) -> list[str]:
    """The spoken names of these public sources, each once. It imports no heavy library."""
    wanted = set(sources)
    return sorted({each.spoken_name for each in all_exports() if each.source in wanted})


def credits_of(sources: Iterable[int]) -> list[str]:
    wanted = set(sources)
    return sorted({each.credit for each in all_exports() if each.source in wanted})


def download_addresses() -> dict[str, tuple[str, ...]]:
    """Each export's URLs, by the name that `blade products download` takes."""
    named = (pair for each in all_exports() for pair in each.downloads.items())
    return dict(sorted(named))
