import gzip
import http.server
import threading

import pytest

from device.sources.download import download
from device.sources.food.open_facts_csv import KIND as OPEN_FACTS_CSV
from tests.support.commands import assert_refused, blade_here
from tests.support.exports import open_facts_csv
from tests.support.pictures import BEANS


def export(name):
    return gzip.compress(open_facts_csv({"code": BEANS, "product_name": name}), mtime=0)


class Server(http.server.HTTPServer):
    content, edition = export("Beans"), '"monday"'
    honours_ranges = True
    hangs_up_at = None  # byte
    most_at_once = None


class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        server, wanted = self.server, self.headers["Range"]
        if self.path != "/export":
            return self.send_error(404)
        resumes = wanted and server.honours_ranges and self.headers["If-Range"] == server.edition
        start, size = int(wanted[6:-1]) if resumes else 0, len(server.content)
        server.starts.append(start)
        if start == size:
            self.send_response(416)
        else:
            self.send_response(206 if resumes else 200)
        span = "*" if start == size else f"{start}-{size - 1}"
        self.send_header("Content-Range", f"bytes {span}/{size}")
        self.send_header("Content-Length", size - start)
        self.send_header("ETag", server.edition)
        self.end_headers()
        return self.wfile.write(server.content[start : server.hangs_up_at][: server.most_at_once])

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(download, "RETRY_AFTER_S", 0)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with Server(("127.0.0.1", 0), Handler) as server:
        server.starts, server.url = [], f"http://127.0.0.1:{server.server_port}/export"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def fetch(url, *options):
    return blade_here("products", "download", "--url", url, *options)


def name():
    return blade_here("products", "show", BEANS).stdout


def test_it_fetches_imports_credits_and_tidies_up(server, data_dir, monkeypatch):
    monkeypatch.setitem(OPEN_FACTS_CSV.downloads, "pet", (server.url,))
    assert "Open Database License" in blade_here("products", "download", "pet").stdout
    assert name() == "Beans.\n"
    assert list((data_dir / "downloads").iterdir()) == []


def test_a_connection_that_keeps_dropping_is_resumed_at_once(server):
    server.most_at_once = 20
    fetch(server.url)
    assert server.starts == list(range(0, len(server.content), 20))
    assert name() == "Beans.\n"


@pytest.mark.parametrize(
    ("change", "start", "says"),
    [
        ({}, 50, "Beans.\n"),
        ({"honours_ranges": False}, 0, "Beans.\n"),
        ({"edition": '"tuesday"', "content": export("New beans")}, 0, "New beans.\n"),
    ],
)
def test_a_later_run_resumes_only_the_same_edition(server, change, start, says):
    server.hangs_up_at = 50
    assert_refused(fetch(server.url), "run the command again to resume")
    vars(server).update(change, hangs_up_at=None)
    fetch(server.url)
    assert (server.starts[-1], name()) == (start, says)


def test_a_whole_download_is_kept_if_the_catalog_cannot_be_written(server, data_dir):
    (data_dir / "imported.sqlite3").mkdir(parents=True)
    assert_refused(fetch(server.url), "cannot write")
    (data_dir / "imported.sqlite3").rmdir()
    fetch(server.url)
    assert (server.starts, name()) == ([0, len(server.content)], "Beans.\n")


def test_bad_addresses_and_bad_content(server, data_dir, monkeypatch):
    assert_refused(fetch(server.url + "s"), "404")
    assert_refused(fetch("export.csv"), "http or https")
    server.content = b"<html>Down for maintenance</html>"
    assert_refused(fetch(server.url), "not a product export")
    assert list((data_dir / "downloads").iterdir()) == []
    monkeypatch.setattr(download, "MAX_GB", 1e-8)
    assert_refused(fetch(server.url), "larger than the limit")
