"""The servers that the browser tests visit: one like GitHub Pages, and those that make starts in a scratch checkout."""

import os
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from typing import Any

from scripts.tests.project_files import AWKWARD, ROOT, copy_project

SUB_PATH = "some/fork"


class Handler(SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: Any) -> None:
        """The browser reports the requests that fail."""

    def handle(self) -> None:
        with suppress(ConnectionError):  # a reader who presses Stop, or leaves the page, cuts a download short
            super().handle()

    def send_error(self, code: int, message: str | None = None, explain: str | None = None) -> None:
        page = Path(self.directory, SUB_PATH, "404.html")
        if code != 404 or not page.exists():
            super().send_error(code, message, explain)
            return
        self.send_response(404)
        self.send_header("Content-Type", "text/html; charset=utf-8")
        self.end_headers()
        self.wfile.write(page.read_bytes())


@contextmanager
def like_github_pages(top: Path) -> Iterator[str]:
    """Serve the site in the folder SUB_PATH of `top`, with its 404 page for any missing file. Gives its address."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=top)) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/{SUB_PATH}/"
        finally:
            server.shutdown()


@contextmanager
def scratch_checkout() -> Iterator[Path]:
    """A copy that a test may change. It borrows our .venv, and its parent folder is free for logs and settings."""
    with tempfile.TemporaryDirectory() as folder:
        checkout = copy_project(Path(folder) / AWKWARD)
        (checkout / ".venv").symlink_to(ROOT / ".venv")
        yield checkout


def borrowing() -> dict[str, str]:
    """The variables for make in a scratch checkout, which must leave the borrowed .venv as it is."""
    return os.environ | {"INSTALL": "no", "MAKEFLAGS": ""}


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def is_open(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def serving(target: str, checkout: Path, port: int, variables: dict[str, str]) -> Iterator[str]:
    """The server's address, once it listens. Ending make, as a process manager would, must close the port."""
    log = checkout.parent / "log"
    with log.open("w") as stream:
        make = subprocess.Popen(
            ["make", target],
            cwd=checkout,
            env=borrowing() | variables,
            stdin=subprocess.DEVNULL,
            stdout=stream,
            stderr=stream,
        )
    try:
        give_up = time.monotonic() + 300
        while not is_open(port):
            if make.poll() is not None or time.monotonic() > give_up:
                raise SystemExit(f"make {target} did not start:\n{log.read_text(encoding='utf-8')}")
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}/"
    finally:
        make.terminate()
        make.wait()
    if is_open(port):
        raise SystemExit(f"make {target} has ended, and its server still runs")
