"""A web server on loopback, which can be told to give faulty replies."""

import contextlib
import http.server
import threading
from dataclasses import dataclass, field


@dataclass
class Reply:
    """Each field that is given departs from a faithful server's reply."""

    status: int | None = None
    body: bytes | None = None
    headers: dict = field(default_factory=dict)  # None leaves a header out
    cut_after: int | None = None  # bytes of the body
    most: int | None = None  # the most bytes in one correct but partial 206 reply
    chunked: bool = False
    ignores_range: bool = False
    ignores_if_range: bool = False


class Publisher(http.server.HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/export"
        self.content, self.headers = b"", {"ETag": '"monday"'}
        self.next_replies, self.usual_reply = [], Reply()
        self.starts = []  # of each request's range, or None


class _Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        reply = server.next_replies.pop(0) if server.next_replies else server.usual_reply
        start = int(self.headers["Range"][6:-1]) if self.headers["Range"] else None
        server.starts.append(start)
        is_same = self.headers["If-Range"] in (None, *server.headers.values())
        if reply.ignores_range or reply.body is not None or not (is_same or reply.ignores_if_range):
            start = None
        status, body, headers = self._faithful(start, reply)
        if reply.chunked:
            headers |= {"Content-Length": None, "Transfer-Encoding": "chunked"}
            body = b"%x\r\n%s\r\n0\r\n\r\n" % (len(body), body)
        self.send_response_only(reply.status or status)
        for name, value in (headers | reply.headers).items():
            if value is not None:
                self.send_header(name, value)
        self.end_headers()
        with contextlib.suppress(ConnectionError):
            self.wfile.write(body[: reply.cut_after])

    def _faithful(self, start, reply):
        if reply.body is not None:
            return 200, reply.body, {"Content-Length": len(reply.body)}
        content, headers = self.server.content, dict(self.server.headers)
        if start is None and reply.most is None:
            return 200, content, headers | {"Content-Length": len(content)}
        start = start or 0
        if start >= len(content):
            return 416, b"", {"Content-Range": f"bytes */{len(content)}", "Content-Length": 0}
        body = content[start:][: reply.most]
        headers["Content-Range"] = f"bytes {start}-{start + len(body) - 1}/{len(content)}"
        return 206, body, headers | {"Content-Length": len(body)}

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def publishing():
    with Publisher() as server:
        threading.Thread(target=server.serve_forever, args=[0.005], daemon=True).start()
        yield server
        server.shutdown()
