"""Fetch the files that pins.toml lists, check their hashes, and keep them in the virtual environment.

npm and pip do the fetching, so that a mirror which the user has set up for either is used.
"""

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from scripts.setup import conda_forge

PINS = tomllib.loads(Path(__file__).with_name("pins.toml").read_text(encoding="utf-8"))
CACHE = Path(sys.prefix, "live-downloads")
NODE = "nodejs 22.*"


class DownloadFailed(Exception):
    """A pinned file could not be fetched, or is not the one that was pinned."""


def sha256(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


def _run(command: list[str], folder: Path, environment: dict[str, str] | None = None) -> None:
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise DownloadFailed(f"`{' '.join(command)}` ended with status {done.returncode}:\n{done.stderr.strip()}")


def _npm_pack(requirement: str, folder: Path) -> None:
    """Without an npm on PATH, one from conda-forge serves for these downloads."""
    if npm := shutil.which("npm"):
        _run([npm, "pack", requirement], folder)
        return
    if os.name == "nt":
        raise DownloadFailed("npm is not on PATH. Install Node.js from https://nodejs.org/, which includes it.")
    home = Path(sys.prefix, "node")
    if not conda_forge.is_installed(home, "nodejs-22.*"):
        print("Installing Node.js from conda-forge, for its npm.", flush=True)
        if status := conda_forge.install_afresh(NODE, home):
            raise DownloadFailed(f"The installer of Node.js ended with status {status}. Try again, or put npm on PATH.")
    environment = os.environ | {"PATH": f"{home / 'bin'}{os.pathsep}{os.environ.get('PATH', '')}"}
    _run([str(home / "bin" / "npm"), "pack", requirement], folder, environment)


def _pip_download(requirement: str, folder: Path) -> None:
    target = ["--python-version", PINS["python"], "--platform", PINS["platform"], "--only-binary", ":all:"]
    _run([sys.executable, "-m", "pip", "download", "--no-deps", *target, requirement], folder)


def pinned_file(kind: str, name: str) -> Path:
    """The file for one entry of pins.toml. `kind` is "npm" or "wheels"."""
    pin = PINS[kind][name]
    home = CACHE / pin["sha256"][:16]
    for kept in home.glob("*"):
        if sha256(kept) == pin["sha256"]:
            return kept
    print(f"Downloading {name} {pin['version']} for the site's live cells.", flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        if kind == "npm":
            _npm_pack(f"{name}@{pin['version']}", Path(scratch))
        else:
            _pip_download(f"{name}=={pin['version']}", Path(scratch))
        (file,) = Path(scratch).iterdir()
        if sha256(file) != pin["sha256"]:
            raise DownloadFailed(f"{file.name} has the hash {sha256(file)}, but docs/live/pins.toml pins another.")
        home.mkdir(parents=True, exist_ok=True)
        return Path(shutil.copy(file, home))
