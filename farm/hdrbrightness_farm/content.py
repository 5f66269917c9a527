"""Tells whether an input is still what it was when its parts were scanned."""

import base64
import hashlib
import http.client
import os
import re
import urllib.parse
import urllib.request
from pathlib import Path

HEAD_BYTES = 1 << 20
TIMEOUT_S = 20


def is_url(text: str) -> bool:
    return re.match(r"[A-Za-z][\w+.-]*://", text) is not None and not os.path.exists(text)


def is_playlist(head: bytes) -> bool:
    return head.removeprefix(b"\xef\xbb\xbf").lstrip().startswith((b"#EXTM3U", b"<", b"ffconcat"))


def file_state(path: Path) -> str:
    # A copy over the file can preserve its mtime, but not its ctime.
    status = path.stat()
    return f"{path.resolve()} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def path_identity(path: Path) -> str | None:
    if path.exists():
        with path.open("rb") as file:
            return None if is_playlist(file.read(HEAD_BYTES)) else file_state(path)
    pieces = re.split(r"%\d{0,2}d", path.name, maxsplit=1)
    pattern = r"\d+".join(re.escape(piece.replace("%%", "%")) for piece in pieces)
    frames = sorted(frame for frame in path.parent.iterdir() if re.fullmatch(pattern, frame.name))
    return "\n".join(map(file_state, frames)) or None


def http_identity(url: urllib.parse.SplitResult) -> str | None:
    # Not HEAD, which a URL that is signed for GET refuses.
    credentials, _, host = url.netloc.rpartition("@")
    request = urllib.request.Request(url._replace(netloc=host).geturl(),
                                     headers={"Range": f"bytes=0-{HEAD_BYTES - 1}"})
    if credentials:
        token = base64.b64encode(urllib.parse.unquote_to_bytes(credentials)).decode()
        request.add_unredirected_header("Authorization", f"Basic {token}")
    with urllib.request.urlopen(request, timeout=TIMEOUT_S) as response:
        head = response.read(HEAD_BYTES)
        validators = [response.headers[name] for name in ("ETag", "Last-Modified")]
        size = response.headers["Content-Range"] or response.headers["Content-Length"]
    if not any(validators) or is_playlist(head):
        return None
    # The query is left out, so that a newly signed URL keeps its identity. If the query selects
    # another video, the digest of the first bytes differs.
    return f"{validators} {size} {hashlib.sha256(head).hexdigest()}"


def content_identity(text: str) -> str | None:
    """Changes whenever the content does. None where that cannot be known, as for a playlist."""
    try:
        if not is_url(text):
            return path_identity(Path(text))
        url = urllib.parse.urlsplit(text)
        if url.scheme == "file":
            return path_identity(Path(urllib.request.url2pathname(url.path)))
        return http_identity(url) if url.scheme in ("http", "https") else None
    except (OSError, ValueError, http.client.HTTPException):
        return None  # the scan will say what is wrong
