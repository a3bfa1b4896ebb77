"""Accuracy and time of headlines, on real packs at 24 to 30 cm, any way up, before a shelf.

python -m bench.ocr.headlines [--packs FOLDER] [--seed 70] [--list FILE]
"""

import csv
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import click
import cv2
import numpy as np

import blade_core
from bench.ocr.packs import SHARED_PACKS, Pack, packs_in, views
from bench.tables import print_header, print_row
from blade_core.image.arrays import Gray
from blade_core.text.engine import load_engine
from device.data.catalog.imported import ImportedData
from device.data.catalog.product import Product, Source
from device.data.catalog.spelling import CatalogWords
from device.simulator.meshes import FACES

# RapidOCR, the peer, is timed on one view in this many. It is coprime with a pack's number of
# views, so that every face gets its turn.
PEER_EVERY = 22
CATALOGS = ("no catalog", "catalog")


@dataclass(frozen=True)
class Result:
    pack: Pack
    face: str
    is_extra: bool  # a further view of the front
    barcode_read: bool
    headlines: dict[str, str]
    seconds: dict[str, float]


def catalog_words(packs: Sequence[Pack], folder: Path) -> CatalogWords:
    """Returns a vocabulary of the packs' names, with thousands of USDA's if that file is there."""
    names = [(pack.brand, pack.name) for pack in packs]
    samples = SHARED_PACKS.with_name("products") / "usda-2023-resaved" / "food.csv"
    if samples.exists():
        with samples.open(newline="", encoding="utf-8", errors="replace") as file:
            names += [("", row["description"]) for row in csv.DictReader(file)]
    products = (Product(f"{at:014}", name, brand) for at, (brand, name) in enumerate(names, 1))
    ImportedData(folder).import_records(products, next(iter(Source)), "benchmark")
    words = CatalogWords(folder)
    words.refresh()
    return words


def load_peer() -> Callable[[Gray], object] | None:
    try:
        from rapidocr import RapidOCR
    except ImportError:
        click.echo("The peer is left out. To time it: pip install '.[bench]'")
        return None
    threads = {f"EngineConfig.onnxruntime.{kind}_op_num_threads": 1 for kind in ("intra", "inter")}
    peer: Callable[[Gray], object] = RapidOCR(params={"Global.log_level": "error", **threads})
    return peer


def measure(packs: Sequence[Pack], words: CatalogWords, seed: int) -> list[Result]:
    peer, results = load_peer(), list[Result]()
    load_engine()
    for pack in packs:
        frames = [*views(pack, packs, list(FACES), seed), *views(pack, packs, ["front"], seed + 1)]
        for number, (face, frame) in enumerate(frames):
            headlines, seconds = {}, {}
            for name, vocabulary in zip(CATALOGS, (None, words), strict=True):
                started = time.process_time()
                page = blade_core.read_print(frame, headline_only=True, vocabulary=vocabulary)
                headlines[name], seconds[name] = page.headline, time.process_time() - started
            if peer and len(results) % PEER_EVERY == 0:
                started = time.process_time()
                peer(frame)
                seconds["peer"] = time.process_time() - started
            is_read = any(read.gtin == pack.gtin for read in blade_core.read(frame))
            results.append(Result(pack, face, number >= len(FACES), is_read, headlines, seconds))
    return results


def report_names(results: Sequence[Result]) -> None:
    groups = defaultdict(list)
    for each in results:
        groups["held out" if each.pack.held_out else "tuned on"].append(each)
    print_header(
        ["packs", "words from", "fronts named well", "six faces named by print or barcode"]
    )
    for group, members in (*groups.items(), ("all", results)):
        for name in CATALOGS:
            fronts = [each for each in members if each.face == "front"]
            well = [each.pack.named_well(each.headlines[name]) for each in fronts]
            named = [
                each.barcode_read or each.pack.words_named(each.headlines[name]) > 0
                for each in members
                if not each.is_extra
            ]
            print_row([group, name, _share(well), _share(named)])


def report_wrong_words(results: Sequence[Result]) -> None:
    """Lists the words not known to be on their packs. Add any that are to print_words.tsv."""
    print_header(["words from", "headlines with a word that is not on the pack", "the words"])
    for name in CATALOGS:
        spoken = [(each.pack, each.headlines[name]) for each in results if each.headlines[name]]
        wrong = [pack.words_not_on_it(headline) for pack, headline in spoken]
        listed = " ".join(sorted({word for words in wrong for word in words}))
        print_row([name, _share([bool(words) for words in wrong]), listed])


def report_times(results: Sequence[Result]) -> None:
    beside_peer = [each.seconds for each in results if "peer" in each.seconds]
    print_header(["reader", "views", "median", "95th percentile", "against the peer"])
    for name in (*CATALOGS, "peer"):
        if times := [each.seconds[name] * 1000 for each in results if name in each.seconds]:
            ours, peers = (sum(each[key] for each in beside_peer) for key in (name, "peer"))
            median, slow = (f"{each:.0f} ms" for each in np.percentile(times, [50, 95]))
            print_row([name, len(times), median, slow, f"{ours / peers:.2f}x" if peers else "-"])


def _share(outcomes: Sequence[bool]) -> str:
    return f"{sum(outcomes)} of {len(outcomes)}, {sum(outcomes) / max(len(outcomes), 1):.1%}"


@click.command()
@click.option(
    "--packs", "folder", type=click.Path(exists=True, path_type=Path), default=SHARED_PACKS
)
@click.option("--seed", default=70, help="Seeds below 70 were used for tuning.")
@click.option("--list", "listing", type=click.Path(path_type=Path), help="Write every headline.")
def main(folder: Path, seed: int, listing: Path | None) -> None:
    cv2.setNumThreads(1)
    packs = packs_in(folder)
    with tempfile.TemporaryDirectory() as data:
        results = measure(packs, catalog_words(packs, Path(data)), seed)
    report_names(results)
    report_wrong_words(results)
    report_times(results)
    if listing:
        rows = ([each.pack.path.stem, each.face, *each.headlines.values()] for each in results)
        listing.write_text("".join("\t".join(row) + "\n" for row in rows), encoding="utf-8")


if __name__ == "__main__":
    main()
