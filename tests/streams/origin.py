"""A web server for the current folder, which can fail as a CDN does."""

import contextlib
import http.server
import re
import urllib.parse
from pathlib import Path

from local_server import serving


class Handler(http.server.BaseHTTPRequestHandler):
    """`server.routes` maps a path to a function of the handler, which returns the body, or None
    if it has answered by itself. /moved/X leads to /X."""

    def do_GET(self):
        self.name = urllib.parse.unquote(self.path.split("?")[0])[1:]
        self.server.requests.append(self.name)
        with contextlib.suppress(ConnectionError):
            if self.name.startswith("moved/"):
                self.answer(302, Location=self.path.removeprefix("/moved"))
            elif (body := self.server.routes.get(self.name, Handler.file)(self)) is not None:
                self.send_body(body.encode() if isinstance(body, str) else body)

    def file(self):
        path = self.server.folder / self.name
        return path.read_bytes() if path.is_file() else self.answer(404)

    def times_asked(self):
        return self.server.requests.count(self.name)

    def answer(self, status, body=b"", **headers):
        self.send_response(status)
        for name, value in {"Content_Length": len(body), **headers}.items():
            self.send_header(name.replace("_", "-"), value)
        self.end_headers()
        self.wfile.write(body)

    def send_body(self, body, sent_bytes=None):
        asked = re.fullmatch(r"bytes=(\d+)-(\d*)", self.headers.get("Range", ""))
        if not asked or not self.server.has_ranges:
            return self.answer(200, body[:sent_bytes], Content_Length=len(body))
        first, last = int(asked[1]), min(int(asked[2] or len(body)), len(body) - 1)
        self.answer(206, body[first:last + 1][:sent_bytes], Content_Length=last + 1 - first,
                    Content_Range=f"bytes {first}-{last}/{len(body)}")

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def origin(routes=None, has_ranges=True, folder=".", certified_for=None):
    with serving(Handler, certified_for) as server:
        server.requests, server.routes, server.has_ranges = [], routes or {}, has_ranges
        server.folder = Path(folder).resolve()
        server.url = f"http{'s' * bool(certified_for)}://{server.host}"
        yield server


def in_turn(*answers):
    """A route that gives each answer once, and the last for ever. A number is a status."""
    def route(handler):
        answer = answers[min(handler.times_asked(), len(answers)) - 1]
        if callable(answer):
            return answer(handler)
        return handler.answer(answer) if isinstance(answer, int) else answer
    return route
