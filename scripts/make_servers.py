"""Run the make targets that start a server, for the browser test, in a copy of the checkout that a test may change."""

import os
import shutil
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
INSTALLED = ["quarto", ".venv/has-lab"]  # the copy borrows .venv, and must install nothing into it


@contextmanager
def scratch_checkout() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "nbs", Path(folder, "nbs"))
        for name in ["Makefile", "pyproject.toml", "LICENSE", "CITATION.cff"]:
            shutil.copy(ROOT / name, folder)
        Path(folder, ".venv").symlink_to(ROOT / ".venv")
        yield Path(folder)


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def is_open(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def serving(target: str, checkout: Path, port: int, variables: dict[str, str]) -> Iterator[str]:
    """The server's address, once it listens. Ending make, as a process manager would, must close the port."""
    log = checkout / "log"
    with log.open("w") as stream:
        make = subprocess.Popen(
            ["make", *(f"--assume-old={name}" for name in INSTALLED), target],
            cwd=checkout,
            env=os.environ | variables,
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
