"""Ports and servers on the loopback interface."""

import contextlib
import http.server
import socket
import ssl
import threading

from command import run


def free_port(kind=socket.SOCK_DGRAM):
    with socket.socket(type=kind) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def self_signed(name):
    """Leaves its certificate in own.pem. `name` is as in "IP:127.0.0.1"."""
    run("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
        "-nodes", "-keyout", "key.pem", "-out", "own.pem", "-subj", "/CN=server", "-addext",
        f"subjectAltName={name}")
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain("own.pem", "key.pem")
    return context


@contextlib.contextmanager
def serving(handler, certified_for=None):
    """Gives the server, with its HOST:PORT as `host`. With `certified_for`, it speaks TLS."""
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        if certified_for:
            server.socket = self_signed(certified_for).wrap_socket(server.socket, server_side=True)
        server.host = f"127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.02]).start()
        try:
            yield server
        finally:
            server.shutdown()
