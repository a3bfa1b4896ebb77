"""The update, against a server on loopback."""

import errno
import gzip
import shutil
import socket
import time

import pytest

from device.data.catalog.lookup import Catalog
from device.data.jobs import Phase, Progress, Skipped, Trouble, Update, Updated
from device.data.storage.files import locked
from device.jobs import update as job
from device.jobs.serving import JobError, trouble_with_storage
from device.sources import download_addresses, updating
from device.sources.kinds import Offer, Topic
from tests.support.exports import open_facts_csv
from tests.support.fakes.publisher import Reply
from tests.support.pictures import BEANS, SOUP

EXPORT = gzip.compress(
    open_facts_csv(
        {"code": BEANS, "product_name": "Beans", "countries_tags": "en:ireland"},
        {"code": SOUP, "product_name": "Soup", "countries_tags": "en:spain"},
    )
)
IRELAND = Update("IE")
WEEKLY = Update("IE", unasked=True, only_if_stale=True)


@pytest.fixture(autouse=True)
def _published(publisher):
    publisher.content = EXPORT


def update(folder, request=IRELAND, tell=lambda progress: None):
    try:
        return job.update(folder, request, tell)
    except JobError as error:
        return error.trouble


def on_wifi(manager, metered=4):
    manager.add_property("PrimaryConnectionType", "s", "802-11-wireless")
    manager.add_property("Metered", "u", metered)


def test_it_imports_the_countrys_products_and_tells_its_progress(data_dir):
    told = []
    assert update(data_dir, tell=told.append) == Updated(1)
    assert Catalog(data_dir).look_up("0" + BEANS).named
    assert Progress(Phase.DOWNLOADING, 100) in told
    assert told[-1].phase is Phase.IMPORTING


def test_a_country_that_the_exports_do_not_know_gets_everything(data_dir):
    assert update(data_dir, Update("XK")) == Updated(2)


def test_a_cut_is_told_from_no_network_and_the_next_try_resumes(data_dir, publisher, monkeypatch):
    monkeypatch.setattr("device.sources.common.progress.CALL_EVERY_S", 0)
    publisher.next_replies, publisher.usual_reply = [Reply(cut_after=50)], Reply(cut_after=0)
    assert update(data_dir) is Trouble.CUT_OFF
    publisher.usual_reply = Reply()
    assert update(data_dir) == Updated(1)
    assert publisher.starts[-1] == 50


def test_no_network(data_dir, monkeypatch):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setenv("BLADE_MIRROR", f"http://127.0.0.1:{deaf.getsockname()[1]}")
        assert update(data_dir) is Trouble.NO_NETWORK


@pytest.mark.parametrize(
    ("reply", "trouble"),
    [
        (Reply(body=b"<!DOCTYPE html><html>Log in</html>"), Trouble.LOGIN_PAGE),
        (Reply(status=404, body=b""), Trouble.SERVER),
        (Reply(body=gzip.compress(b"nothing of use")), Trouble.SERVER),
    ],
)
def test_something_else_in_place_of_the_data(data_dir, publisher, reply, trouble):
    publisher.usual_reply = reply
    assert update(data_dir) is trouble


def test_a_full_disk(data_dir, monkeypatch):
    usage = shutil.disk_usage(data_dir.parent)
    monkeypatch.setattr(shutil, "disk_usage", lambda path: usage._replace(free=10))
    assert update(data_dir) is Trouble.DISK_FULL
    assert trouble_with_storage(OSError(errno.ENOSPC, "")) is Trouble.DISK_FULL


def test_a_download_from_the_command_line_is_not_disturbed(data_dir):
    with locked(data_dir / "download.lock", ""):
        assert update(data_dir) is Trouble.BUSY


def test_one_source_that_fails_does_not_stop_the_next(data_dir, publisher, monkeypatch):
    monkeypatch.setattr(updating, "plan_for", lambda country: [Offer("food", 1, Topic.FOOD)] * 2)
    publisher.next_replies = [Reply(status=404, body=b"")]
    assert update(data_dir) == Updated(1, is_whole=False)


def test_a_mirror_stands_in_for_every_publisher(publisher):
    for name, usual in download_addresses().items():
        mirrored = set(job._addresses(name))
        assert len(mirrored) == len(usual)
        assert all(address.startswith(publisher.url) for address in mirrored)


def test_the_weekly_update_waits_for_wifi_and_for_a_week(data_dir, manager, monkeypatch):
    assert update(data_dir, WEEKLY) == Skipped()
    on_wifi(manager)
    assert update(data_dir, WEEKLY) == Updated(1)
    assert update(data_dir, WEEKLY) == Skipped()
    next_week = time.time() + job.STALE_AFTER_S + 1
    monkeypatch.setattr(time, "time", lambda: next_week)
    assert update(data_dir, WEEKLY) == Updated(1)


def test_nothing_is_downloaded_unasked_over_a_phones_hotspot(data_dir, manager, publisher):
    on_wifi(manager, metered=3)
    assert update(data_dir, WEEKLY) == Skipped()
    assert publisher.starts == []
    assert not data_dir.exists()
