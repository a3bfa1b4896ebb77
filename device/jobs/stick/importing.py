"""Import one thing from a stick, as the command line would with no options."""

import os
import sqlite3
from pathlib import Path

import msgspec

from device.data.catalog.lookup import Catalog
from device.data.import_warnings import collected, summarised
from device.data.jobs import Content, Find, Imported, Phase, Progress, Trouble
from device.data.settings import salvage_settings
from device.data.shop.shopping import Shopping, Store, lengths_of
from device.errors import BladeError
from device.jobs.serving import JobError, ReportProgress, trouble_with_storage
from device.sources import all_exports, updating
from device.sources.household import own_backup
from device.sources.household.product_sheet import MAX_CELL, read_sheet
from device.sources.household.shopping_list import read_list
from device.sources.household.store_map import read_store_sheet
from device.sources.kinds import Topic
from device.sources.limits.refusal import UnusableError, trouble_with_file
from device.sources.lists.matching import match_words
from device.sources.sheets.table import tidy_cell


def import_find(find: Find, top: Path, folder: Path, tell: ReportProgress) -> Imported:
    path = top.resolve() / os.fsdecode(find.path)
    if path.resolve() != path or not path.is_relative_to(top.resolve()):
        raise JobError(Trouble.BAD_FILE, "the file is a link, or is not on the stick")
    try:
        with collected() as warnings:
            imported = _import(find, path, folder, tell)
    except BladeError as error:
        is_ours = isinstance(error.__cause__, sqlite3.Error)
        trouble = Trouble.OWN_DATA if is_ours else trouble_with_file(error) or Trouble.BAD_FILE
        raise JobError(trouble_with_storage(error) or trouble, str(error)) from error
    return msgspec.structs.replace(imported, warnings=summarised(warnings))


def _import(find: Find, path: Path, folder: Path, tell: ReportProgress) -> Imported:
    match find.content:
        case Content.BACKUP:
            own_backup.restore(path, folder)
            return Imported(find.content)
        case Content.LIST:
            return _import_list(path, folder)
        case Content.MAP:
            return _import_map(path, find.name, folder)
        case Content.SHEET:
            return _import_sheet(path, folder)
        case Content.EXPORT:
            return _import_export(path, find, folder, tell)


def _import_list(path: Path, folder: Path) -> Imported:
    items, _ = read_list(path)
    _require(items, path)
    shopping = Shopping(folder)
    shopping.add_items(items)
    match_words(shopping, Catalog(folder))
    return Imported(Content.LIST, len(items))


def _import_map(path: Path, name: str, folder: Path) -> Imported:
    check = salvage_settings(folder)[0].msi_check
    sheet = read_store_sheet(path, check)
    name = tidy_cell(name.replace("_", " "))[:MAX_CELL]
    _require(sheet.spots and name, path)
    shopping = Shopping(folder)
    shopping.save_store(Store(name, check, lengths_of(sheet.spots)), sheet.spots)
    match_words(shopping, Catalog(folder))
    return Imported(Content.MAP, len(sheet.spots))


def _import_sheet(path: Path, folder: Path) -> Imported:
    sheet = read_sheet(path)
    _require(sheet.products, path)
    Catalog(folder).add(sheet.products)
    return Imported(Content.SHEET, sheet.accepted_rows)


def _import_export(path: Path, find: Find, folder: Path, tell: ReportProgress) -> Imported:
    """Imports an export with no country filter: whoever put it on the stick chose it."""
    export = next(each for each in all_exports() if each.source == find.source)
    count = updating.import_file(
        path, export, folder, on_progress=lambda step: tell(Progress(Phase.IMPORTING, step.percent))
    )
    if export.topic is Topic.RECALLS:
        return Imported(Content.EXPORT, count, is_recalls=True)
    return Imported(Content.EXPORT, Catalog(folder).imported.count())


def _require(rows: object, path: Path) -> None:
    if not rows:
        raise UnusableError(Trouble.NO_USABLE_ROW, f"cannot import {path}: no row can be used")
