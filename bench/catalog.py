"""Import generated exports of the real width, and time look-ups.

Run as: python -m bench.catalog
"""

import contextlib
import gzip
import json
import os
import random
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path

import click
import numpy as np

from bench.live.running import BLADE
from bench.registers import REGISTERS, CodeOf, product_code
from bench.tables import print_header, print_row
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import NUTRIENTS, Product

CSV_COLUMNS, CSV_ROW_BYTES, JSONL_ROW_BYTES = 210, 2850, 20_000  # as in the real exports
VARIETY = 2000  # distinct rows, enough that gzip's window never sees one twice
LOOK_UPS = 5000
STORES = ("imported.sqlite3", "recalls.sqlite3")
_WORDS = [
    *("water", "sugar", "salt", "wheat flour", "milk", "cocoa", "tomato", "palm oil", "starch"),
    *("citric acid", "soy lecithin", "natural flavour", "yeast", "onion", "crème", "vinegar"),
]
_TAGS = [f"en:tag-{number:07}" for number in range(4000)]  # Real rows average 300 bytes of them.


def _words(chance: random.Random, length: int) -> str:
    return ", ".join(chance.choices(_WORDS, k=length // 8 + 1))[:length]


def _fields(chance: random.Random) -> dict[str, str]:
    return {
        "last_modified_t": str(chance.randrange(10**9, 17 * 10**8)),
        "product_name": _words(chance, 30),
        "quantity": "400 g",
        "brands": "Demo Farm, Demo Holdings",
        "countries_tags": "en:france,en:united-states",
        "ingredients_text": _words(chance, chance.randrange(500)),
        "ingredients_tags": ",".join(chance.choices(_TAGS, k=chance.randrange(40))),
        "allergens": "en:milk",
        "traces_tags": "en:nuts",
        "serving_size": "30 g",
    }


def _write_gzipped(path: Path, header: str, opening: str, tails: list[str], rows: int) -> None:
    encoded = [tail.encode() for tail in tails]
    with gzip.open(path, "wb", compresslevel=1) as file:
        file.write(header.encode())
        for first in range(0, rows, VARIETY):
            numbered = zip(range(first, rows), encoded, strict=False)
            file.write(
                b"".join((opening + product_code(row)).encode() + tail for row, tail in numbered)
            )


def write_csv(path: Path, rows: int) -> None:
    chance, tails = random.Random(0), []
    amounts = {f"{name}_100g": "12.5" for name in NUTRIENTS}
    filled = [f"other_{number}" for number in range(50)]
    empty = [f"empty_{number}" for number in range(CSV_COLUMNS - 68)]
    for _ in range(VARIETY):
        fields = _fields(chance)
        rest = [*[""] * 70, *amounts.values(), *[""] * (len(empty) - 70)]
        room = CSV_ROW_BYTES - CSV_COLUMNS - 13 - len("".join([*fields.values(), *rest]))
        padding = [_words(chance, room // len(filled)) for _ in filled]
        tails.append("\t".join(["", *fields.values(), *padding, *rest]) + "\n")
    header = "\t".join(["code", *fields, *filled, *empty[:70], *amounts, *empty[70:]]) + "\n"
    _write_gzipped(path, header, "", tails, rows)


def write_jsonl(path: Path, rows: int) -> None:
    chance, tails = random.Random(0), []
    for _ in range(VARIETY):
        amounts = {f"{name}_{n or '100g'}": 12.5 for name in NUTRIENTS for n in range(10)}
        rest = {
            f"other_{n}": [_words(chance, 30), _words(chance, 30)]
            for n in range(JSONL_ROW_BYTES // 90)
        }
        fields = _fields(chance)
        english = {f"{key}_en": fields[key] for key in ("product_name", "ingredients_text")}
        languages = {"lang": "en", "languages_codes": {"en": len(english)}}
        document = fields | english | languages | {"nutriments": amounts} | rest
        tails.append('",' + json.dumps(document)[1:] + "\n")
    _write_gzipped(path, "", '{"code":"', tails, rows)


def write_usda(path: Path, rows: int) -> None:
    chance = random.Random(0)
    texts = [_words(chance, chance.randrange(600)).upper() for _ in range(VARIETY)]

    def branded() -> Iterator[str]:
        yield "fdc_id,gtin_upc,brand_name,ingredients,available_date" + ",other" * 16
        for row in range(rows):
            yield (
                f'"{row}","{product_code(row)}","DEMO","{texts[row % VARIETY]}","2026-04-30"'
                + ',"other"' * 16
            )

    def names() -> Iterator[str]:
        yield "fdc_id,description"
        yield from (f'"{row}","{texts[row % VARIETY][:30]}"' for row in range(rows))

    def amounts() -> Iterator[str]:
        yield "id,fdc_id,nutrient_id,amount" + ",other" * 7
        numbers = (1003, 1004, 1005, 1008, 1079, 1087, 1089, 1093, 1104, 1162, 1253, 1258, 2000)
        yield from (f'"0","{row}","{n}","12.5"' + ',""' * 7 for row in range(rows) for n in numbers)

    files = {"branded_food.csv": branded(), "food.csv": names(), "food_nutrient.csv": amounts()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, lines in files.items():
            with archive.open(name, "w", force_zip64=True) as member:
                member.writelines(f"{line}\n".encode() for line in lines)


FORMATS: dict[str, tuple[Callable[[Path, int], None], CodeOf]] = {
    "csv": (write_csv, product_code),
    "jsonl": (write_jsonl, product_code),
    "usda": (write_usda, product_code),
    **REGISTERS,
}


def time_import(export: Path, folder: Path) -> tuple[float, float]:
    """Seconds, and the sum of each process's own peak memory in megabytes."""
    started, peaks = time.perf_counter(), {}
    with subprocess.Popen(
        [*BLADE, "products", "import", export],
        env=os.environ | {"BLADE_DATA_DIR": str(folder)},
        stdout=sys.stderr,
    ) as importer:
        while importer.poll() is None:
            with contextlib.suppress(OSError, IndexError):  # It has just ended.
                children = Path(f"/proc/{importer.pid}/task/{importer.pid}/children").read_text()
                for pid in (str(importer.pid), *children.split()):
                    status = Path(f"/proc/{pid}/status").read_text()
                    peaks[pid] = int(status.split("VmHWM:")[1].split()[0]) / 1024
            time.sleep(0.1)
    return time.perf_counter() - started, sum(peaks.values())


def time_look_ups(folder: Path, rows: int, code_of: CodeOf) -> list[float]:
    catalog, chance, seconds = Catalog(folder), random.Random(1), []
    catalog.add([Product("00000095212340", "so that both files are opened")])
    for _ in range(LOOK_UPS):
        gtin, started = "0" + code_of(chance.randrange(rows)), time.perf_counter()
        entry = catalog.look_up(gtin)
        if not (entry.known or entry.recalls):
            raise click.ClickException(f"{gtin} was not imported")
        seconds.append(time.perf_counter() - started)
    return seconds


@click.command()
@click.argument("runs", nargs=-1, metavar="[FORMAT:ROWS]...")
def main(runs: tuple[str, ...]) -> None:
    """The formats are csv, jsonl, usda, ndc, bdpm, books, fda-recalls and rappelconso."""
    print_header(
        ["export", "rows", "rows a second", "peak memory", "look-up, median / 99 %", "on disk"]
    )
    for run in runs or ("csv:500000", "csv:5000000", "jsonl:200000", "usda:500000"):
        kind, rows = run.split(":")[0], int(run.split(":")[1])
        with tempfile.TemporaryDirectory() as name:
            write, code_of = FORMATS[kind]
            write(export := Path(name) / "export", rows)
            seconds, megabytes = time_import(export, folder := Path(name) / "data")
            median, slow = 1000 * np.percentile(time_look_ups(folder, rows, code_of), [50, 99])
            size = sum(
                file.stat().st_size for file in map(folder.joinpath, STORES) if file.exists()
            )
        speed, look_up = f"{rows / seconds:,.0f}", f"{median:.2f} / {slow:.2f} ms"
        print_row(
            [kind, f"{rows:,}", speed, f"{megabytes:.0f} MB", look_up, f"{size / 1e6:,.0f} MB"]
        )


if __name__ == "__main__":
    main()
