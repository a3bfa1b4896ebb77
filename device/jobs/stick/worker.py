"""The part of the stick's job that opens its files."""

from pathlib import Path

from device.data.jobs import Import, Outcome, Save
from device.jobs.serving import ReportProgress
from device.jobs.stick.discovery import survey
from device.jobs.stick.importing import import_find
from device.jobs.stick.keeper import Mounted
from device.jobs.stick.saving import save


def work(folder: Path, mounted: Mounted, tell: ReportProgress) -> Outcome:
    """Runs a request on the mounted stick. `folder` is the data folder."""
    tops = {volume: Path(top) for volume, top in mounted.folders.items()}
    match mounted.request:
        case Import(find):
            return import_find(find, tops[find.volume], folder, tell)
        case Save(document):
            (top,) = tops.values()
            return save(document, top, folder)
    return survey(tops, folder)
