"""An HTTP server on the loopback interface."""

import contextlib
import http.server
import threading


@contextlib.contextmanager
def serving(handler):
    """Gives the server's HOST:PORT."""
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.05]).start()
        try:
            yield f"127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
