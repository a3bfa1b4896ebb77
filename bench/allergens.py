"""Measure allergen warnings: how many are missed, how many are false, and what they cost in time.

Run as: python -m bench.allergens
"""

import csv
import hashlib
import os
import statistics
import subprocess
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import click

from bench.live.running import BLADE
from bench.photos import SHARED_PHOTOS
from bench.tables import print_header, print_row
from device.data.allergens.records import evidence_in
from device.data.allergens.search import find_in_text, warm_up
from device.data.allergens.vocabulary import ALLERGENS
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Entry, Product
from device.speech.product import allergens
from device.speech.product.answers import answer
from hw.speaker import RATE
from hw.voice import Voice

LABELS = Path(__file__).with_name("allergen_labels.tsv")
# Of each sample, one record in this many is labelled.
SAMPLES = {"openfoodfacts.csv": 4, "openfoodfacts.jsonl": 2, "usda-2023-resaved": 32}
HOSTILE_LENGTH = 30_000
HOSTILE = ("a,", "no milk and ", "may contain (", "_a_", "milch", "farine de ", "nut free not ")


class Name(NamedTuple):
    """An ingredient that implies an allergen."""

    ingredient: str
    allergen: str

    @property
    def is_held_out(self) -> bool:
        """The vocabulary is written without a look at this half, so keep it that way."""
        return _hash(self.ingredient) % 2 == 1

    @property
    def warns(self) -> bool:
        record = Product("", "", ingredients=self.ingredient)
        return self.allergen in evidence_in([record]).findings.certain


def taxonomy_names(folder: Path) -> list[Name]:
    rows = _rows(folder / "allergen-ingredients.tsv")
    return [Name(row["ingredient"], row["allergen"]) for row in rows]


def records_of(folder: Path, sample: str) -> list[Product]:
    with tempfile.TemporaryDirectory() as scratch:
        command = [*BLADE, "products", "import", str(folder / sample)]
        environment = os.environ | {"BLADE_DATA_DIR": scratch}
        subprocess.run(command, env=environment, check=True, capture_output=True)
        imported = Catalog(Path(scratch)).imported
        keys = imported.database.rows("SELECT DISTINCT key / 8 FROM products")
        return [imported.records(f"{key:014}")[0] for (key,) in keys]


def labelled_records(folder: Path, sample: str) -> list[Product]:
    every = SAMPLES[sample]
    return [each for each in records_of(folder, sample) if _hash(each.gtin) % every == 0]


def warnings_of(record: Product) -> Iterator[str]:
    """For a user who avoids all fourteen."""
    found = evidence_in([record]).findings
    yield from (each for each in ALLERGENS if each in found.certain | found.possible)
    if found.unplaced:
        yield "unplaced"


def verdicts(sample: str, records: list[Product]) -> Counter[str]:
    """Counts "true", "false" and "unlabelled" warnings, and true ones that are "lost"."""
    labels = {
        (row["code"], row["allergen"]): row["verdict"]
        for row in _rows(LABELS)
        if row["sample"] == sample
    }
    given = {(record.gtin, each) for record in records for each in warnings_of(record)}
    counts = Counter(labels.get(warning, "unlabelled") for warning in given)
    counts["lost"] = sum(labels[each] == "true" for each in labels.keys() - given)
    return counts


def _hash(text: str) -> int:
    return hashlib.sha256(f"blade-1:{text}".encode()).digest()[0]


def _rows(path: Path) -> list[dict[str, str]]:
    lines = [line for line in path.read_text("utf-8").split("\n") if not line.startswith("#")]
    return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))


def _print_misses(names: list[Name]) -> None:
    print_header(["names", "count", "warned of", "fish", "warned of"])
    held_out = [name for name in names if name.is_held_out]
    tuning = [name for name in names if not name.is_held_out]
    for title, part in ("tuning half", tuning), ("held-out half", held_out), ("all", names):
        fish = [name for name in part if name.allergen == "fish"]
        print_row([title, len(part), _share_warned(part), len(fish), _share_warned(fish)])


def _share_warned(names: list[Name]) -> str:
    return f"{sum(name.warns for name in names) / len(names):.1%}"


def _print_false_warnings(samples: dict[str, list[Product]]) -> None:
    print_header(["sample", "records", "warnings", "false", "unlabelled", "share", "true, lost"])
    rows = {name: (len(records), verdicts(name, records)) for name, records in samples.items()}
    total = sum((counts for _, counts in rows.values()), Counter[str]())
    rows["all"] = sum(map(len, samples.values())), total
    for name, (records, counts) in rows.items():
        doubted = counts["false"] + counts["unlabelled"]
        given = counts["true"] + doubted
        share = f"{doubted / given:.1%}"
        print_row(
            [name, records, given, counts["false"], counts["unlabelled"], share, counts["lost"]]
        )


def _print_speech(records: list[Product]) -> None:
    """Of the answers whose ingredients were checked, and that have no warning."""
    voice, avoided = Voice(), ("peanuts",)
    checked = allergens.caveat([Product("", "", ingredients="water")])
    seconds: dict[str, list[float]] = {}
    for record in records:
        told = answer(Entry(record.gtin, records=(record,), avoided=avoided), record.gtin).text
        if record.name and told.endswith(checked):
            texts = {
                "no caveat": told.removesuffix(checked),
                "the short caveat": told,
                "the full sentence": told.removesuffix(checked) + allergens.full_caveat(),
            }
            for title, text in texts.items():
                seconds.setdefault(title, []).append(len(voice.speak(text)) / RATE)
    print_header(["answer with", "answers", "median, s"])
    for title, times in seconds.items():
        print_row([title, len(times), f"{statistics.median(times):.1f}"])


def _print_times(loading_ms: float, records: list[Product]) -> None:
    print_header(["work", "CPU time, ms"])
    print_row(["reading the word lists, once", f"{loading_ms:.0f}"])
    times = []
    for record in records:
        started = time.process_time()
        allergens.warning([record], ALLERGENS)
        times.append(1000 * (time.process_time() - started))
    print_row(["a record, median", f"{statistics.median(times):.1f}"])
    print_row(["a record, 99th percentile", f"{statistics.quantiles(times, n=100)[-1]:.1f}"])
    for length in HOSTILE_LENGTH // 10, HOSTILE_LENGTH:
        worst = max(_hostile_ms(piece * (length // len(piece))) for piece in HOSTILE)
        print_row([f"{length:,} hostile characters, worst", f"{worst:.0f}"])


def _hostile_ms(text: str) -> float:
    started = time.process_time()
    find_in_text(text)
    return 1000 * (time.process_time() - started)


@click.command()
@click.option("--products", type=Path, default=SHARED_PHOTOS.with_name("products"))
def main(products: Path) -> None:
    if not products.is_dir():
        raise click.UsageError(f"the product samples are not in {products}")
    started = time.process_time()
    warm_up()
    loading_ms = 1000 * (time.process_time() - started)
    samples = {sample: labelled_records(products, sample) for sample in SAMPLES}
    _print_misses(taxonomy_names(products))
    _print_false_warnings(samples)
    _print_speech(samples["openfoodfacts.csv"])
    _print_times(loading_ms, [record for records in samples.values() for record in records])


if __name__ == "__main__":
    main()
