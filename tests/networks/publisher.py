"""A web server on loopback that publishes what a test gives it."""

import hashlib
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Publisher(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.body, self.status, self.headers = b"", 200, {}
        self.requests, self.answers = [], []
        self.answering = threading.Event()
        self.answering.set()

    def handle_error(self, request, client_address):
        """Clients hang up on purpose."""


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.requests.append(self.headers)
        server.answering.wait()
        tag = f'"{hashlib.sha256(server.body).hexdigest()}"'
        unchanged = server.status == 200 and self.headers["If-None-Match"] == tag
        server.answers.append(304 if unchanged else server.status)
        self.send_response(server.answers[-1])
        for name, value in {"ETag": tag, **server.headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(b"" if unchanged else server.body)

    def log_message(self, *_):
        pass


@contextmanager
def publishing():
    with Publisher() as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.answering.set()
            server.shutdown()
