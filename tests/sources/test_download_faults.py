"""Nothing fetched is lost, and part of a file never passes for the whole."""

import collections
import errno
import gzip
import shutil
import socket

import pytest

from blade_core.symbology import check_digit
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Source
from device.data.storage import disk_space
from device.sources.common.progress import ImportStep
from device.sources.download import download
from device.sources.download.failures import (
    DiskFullError,
    LoginPageError,
    NoNetworkError,
    ServerBusyError,
    ServerRefusedError,
)
from device.sources.food.open_facts_csv import KIND
from device.sources.updating import update
from tests.support.exports import open_facts_csv
from tests.support.fakes.publisher import Reply, publishing

CODES = [f"952{n:09}" + check_digit(f"952{n:09}") for n in range(40)]
CUT = 700
NO_LENGTH = {"Content-Length": None}
PAGE = b"\n<!DOCTYPE html><title>Log in</title>"
MONDAY, TUESDAY = "Mon, 01 Mar 2027 02:00:00 GMT", "Tue, 02 Mar 2027 02:00:00 GMT"


def edition(name):
    return open_facts_csv(*({"code": code, "product_name": name} for code in CODES))


@pytest.fixture
def naps(monkeypatch):
    monkeypatch.setattr(download.time, "sleep", (seconds := []).append)
    return seconds


@pytest.fixture
def server(monkeypatch, naps):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with publishing() as server:
        server.content = edition("Beans")
        monkeypatch.setitem(KIND.downloads, "food", (server.url,))
        yield server


def names(folder):
    entries = [Catalog(folder).look_up("0" + code) for code in CODES]
    return collections.Counter(each.records[0].name for each in entries if each.records)


def kept(folder):
    return b"".join(file.read_bytes() for file in folder.glob("downloads/*.part"))


def fetch_the_start(server, folder):
    server.next_replies = [Reply(cut_after=CUT), Reply(404, b"")]
    with pytest.raises(ServerRefusedError):
        update("food", folder)
    assert kept(folder) == server.content[:CUT]


@pytest.mark.parametrize("reply", [Reply(), Reply(ignores_if_range=True)])
@pytest.mark.parametrize(
    ("before", "after"),
    [
        ({"ETag": 'W/"1"'}, {"ETag": 'W/"1"'}),
        ({"ETag": 'W/"1"', "Last-Modified": MONDAY}, {"ETag": 'W/"2"', "Last-Modified": MONDAY}),
        ({"Last-Modified": MONDAY}, {"Last-Modified": TUESDAY}),
        ({"ETag": '"1"'}, {"ETag": '"2"'}),
        ({"ETag": '"1"'}, {}),
        ({}, {}),
    ],
)
def test_two_editions_are_never_joined(server, data_dir, before, after, reply):
    server.headers = before
    fetch_the_start(server, data_dir)
    server.headers, server.content, server.usual_reply = after, edition("Pears"), reply
    update("food", data_dir)
    assert names(data_dir) == {"Pears": 40}


def test_a_changed_length_betrays_a_new_edition_under_the_old_tag(server, data_dir):
    fetch_the_start(server, data_dir)
    server.content = edition("Lentils")
    update("food", data_dir)
    assert names(data_dir) == {"Lentils": 40}


@pytest.mark.parametrize("headers", [{"ETag": '"1"'}, {"Last-Modified": MONDAY}])
def test_short_partial_replies_are_followed_to_the_end(server, data_dir, headers):
    server.headers, server.usual_reply = headers, Reply(most=CUT)
    assert update("food", data_dir) == 40
    assert server.starts == [None, *range(CUT, len(server.content), CUT)]


@pytest.mark.parametrize(
    "wrong",
    [
        Reply(headers={"Content-Range": "bytes 0-9/10"}),
        Reply(headers={"Content-Range": None}),
        Reply(headers={"Content-Range": f"bytes {CUT}-{CUT + 9}/{CUT + 10}"}),
        Reply(416, b"", {"Content-Range": f"bytes */{CUT}"}),
        Reply(416, b""),
    ],
)
def test_a_wrong_range_loses_nothing_and_starts_again(server, data_dir, wrong):
    fetch_the_start(server, data_dir)
    server.next_replies = [wrong, Reply(cut_after=300), Reply(404, b"")]
    with pytest.raises(ServerRefusedError):
        update("food", data_dir)
    assert kept(data_dir) == server.content[:CUT]
    server.next_replies = [wrong]
    assert update("food", data_dir) == 40


@pytest.mark.parametrize("headers", [{"ETag": '"1"'}, {}])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize(
    "first", [Reply(headers=NO_LENGTH, cut_after=250), Reply(chunked=True, cut_after=250)]
)
def test_a_cut_with_no_length_is_noticed(server, data_dir, first, pack, headers):
    server.content, server.headers, server.next_replies = pack(server.content), headers, [first]
    assert update("food", data_dir) == 40


@pytest.mark.parametrize(
    ("pack", "reply"),
    [
        (gzip.compress, Reply(headers=NO_LENGTH, ignores_range=True)),
        (bytes, Reply(chunked=True, ignores_range=True)),
        (bytes, Reply(headers=NO_LENGTH)),
    ],
)
def test_a_whole_file_with_no_length_is_proved_whole(server, data_dir, pack, reply):
    server.content, server.usual_reply = pack(server.content), reply
    assert update("food", data_dir) == 40


def test_a_plain_file_whose_end_cannot_be_verified_is_kept_but_not_imported(server, data_dir):
    server.usual_reply = Reply(headers=NO_LENGTH, ignores_range=True, cut_after=CUT)
    with pytest.raises(ServerRefusedError, match="may be cut short"):
        update("food", data_dir)
    assert (names(data_dir), kept(data_dir)) == ({}, server.content[:CUT])


@pytest.mark.parametrize(
    ("replies", "failure"),
    [
        ([Reply(body=PAGE)], LoginPageError),
        ([Reply(body=b"Log in", headers={"Content-Type": "text/html"})], LoginPageError),
        ([Reply(302, b"", {"Location": "/login"}), Reply(body=PAGE)], LoginPageError),
        ([Reply(511, PAGE)], LoginPageError),
        ([Reply(body=b"Down for maintenance")] * 3, ServerRefusedError),
        ([Reply(body=b'{"error": "quota"}')] * 3, ServerRefusedError),
        ([Reply(204, b"")], ServerRefusedError),
        ([Reply(403, PAGE)], ServerRefusedError),
        ([Reply(500, PAGE)] * 3, ServerBusyError),
        ([Reply(cut_after=0)] * 3, NoNetworkError),
    ],
)
def test_whatever_comes_in_place_of_the_rest_loses_nothing(server, data_dir, replies, failure):
    fetch_the_start(server, data_dir)
    server.next_replies = list(replies)
    with pytest.raises(failure):
        update("food", data_dir)
    assert update("food", data_dir) == 40
    assert server.starts[-1] == CUT


def test_no_network(data_dir, monkeypatch, naps):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setitem(KIND.downloads, "food", (f"http://127.0.0.1:{deaf.getsockname()[1]}/",))
        with pytest.raises(NoNetworkError):
            update("food", data_dir)


@pytest.mark.parametrize(
    "headers",
    [{"Retry-After": "7"}, {"Retry-After": "Mon, 01 Mar 2027 02:00:07 GMT", "Date": MONDAY}],
)
@pytest.mark.parametrize("status", [429, 503])
def test_it_waits_for_as_long_as_the_server_asks(server, data_dir, naps, status, headers):
    server.next_replies, heard = [Reply(status, b"", headers)], []
    assert update("food", data_dir, on_progress=heard.append) == 40
    assert sum(naps) == 7
    assert (heard[0].stage, heard[0].total) == (ImportStep.WAITING, 7)


def test_a_long_wait_is_left_to_the_caller(server, data_dir, naps):
    server.usual_reply = Reply(429, b"", {"Retry-After": "3600"})
    with pytest.raises(ServerBusyError, match="3600 seconds") as busy:
        update("food", data_dir)
    assert (busy.value.retry_after_s, naps, len(server.starts)) == (3600, [], 1)


@pytest.mark.parametrize(("free", "is_fetched"), [(100, False), (8192, True)])
def test_a_full_disk_before_the_download_and_during_the_import(
    server, data_dir, monkeypatch, free, is_fetched
):
    with monkeypatch.context() as patch:
        usage = shutil.disk_usage("/")._replace(free=disk_space.RESERVE + free)
        patch.setattr(shutil, "disk_usage", lambda folder: usage)
        with pytest.raises(DiskFullError):
            update("food", data_dir)
    assert (names(data_dir), kept(data_dir)) == ({}, server.content if is_fetched else b"")
    assert update("food", data_dir) == 40


def test_progress_needs_no_terminal(server, data_dir, capfd):
    heard = []
    update("food", data_dir, on_progress=heard.append)
    ends = [(each.stage, each.percent) for each in heard if each.percent in (0, 100)]
    assert ends == [
        (stage, n) for stage in (ImportStep.DOWNLOADING, ImportStep.IMPORTING) for n in (0, 100)
    ]
    assert capfd.readouterr() == ("", "")


def test_the_catalog_knows_its_age_and_size(server, data_dir, monkeypatch):
    monkeypatch.setattr(download.time, "time", lambda: 1.8e9)
    update("food", data_dir)
    catalog = Catalog(data_dir)
    assert catalog.import_times() == {Source.OPEN_FACTS_CSV: 1.8e9}
    catalog.imported.import_records(catalog.look_up("0" + CODES[0]).records, Source.USDA, "")
    assert catalog.imported.count() == 40


def test_a_watcher_that_fails_does_not_cost_the_download(server, data_dir):
    def watch(advance):
        if advance.stage is ImportStep.IMPORTING and advance.done:
            raise OSError(errno.ENOSPC, "No space left on device")

    with pytest.raises(DiskFullError):
        update("food", data_dir, on_progress=watch)
    assert kept(data_dir) == server.content
