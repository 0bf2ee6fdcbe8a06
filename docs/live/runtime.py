"""Put what the live cells need into the folder live/ of a site: Python, the wheels, the editor and their licences."""

import json
import posixpath
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path

from docs.live.downloads import PINS, DownloadFailed, pinned_file, sha256

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
PYODIDE_FILES = ["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json"]
EDITOR_FILES = [
    "index.js",
    "extensions/commands/index.js",
    "languages/python.js",
    "prism/languages/python.js",
    "layout.css",
]
RELATIVE_IMPORT = re.compile(r'(?m)^import .*?"(\.[^"]+)";')  # such as: import { a } from "./core.js";
LICENCE_FILE = re.compile(r"LICENSE|COPYING|AUTHORS")


def _write(file: Path, content: bytes) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(content)


def _member(archive: tarfile.TarFile, name: str) -> bytes:
    return archive.extractfile(f"package/{name}").read()


def _add_pyodide(folder: Path) -> None:
    with tarfile.open(pinned_file("npm", "pyodide")) as archive:
        for name in PYODIDE_FILES:
            _write(folder / "pyodide" / name, _member(archive, name))


def _add_editor(folder: Path) -> None:
    """Of the editor's hundreds of modules, only those that ours import, and what they import in turn."""
    waiting = list(EDITOR_FILES)
    with tarfile.open(pinned_file("npm", "prism-code-editor")) as archive:
        _write(folder / "licences" / "prism-code-editor.txt", _member(archive, "LICENSE"))
        while waiting:
            name = waiting.pop()
            if (folder / "editor" / name).exists():
                continue
            content = _member(archive, f"dist/{name}")
            _write(folder / "editor" / name, content)
            for target in RELATIVE_IMPORT.findall(content.decode()):
                waiting.append(posixpath.normpath(posixpath.join(posixpath.dirname(name), target)))


def _add_wheel(folder: Path, name: str, wheel: Path) -> Path:
    """Copy a wheel, and the licences that it holds. Its folder is named by its hash, so no stale one is cached."""
    copy = folder / "wheels" / sha256(wheel)[:8] / wheel.name
    _write(copy, wheel.read_bytes())
    with zipfile.ZipFile(wheel) as archive:
        paths = [path for path in archive.namelist() if ".dist-info/" in path and LICENCE_FILE.search(path)]
        texts = [f"===== {path}\n\n".encode() + archive.read(path) for path in paths]
    if texts:
        _write(folder / "licences" / f"{name}.txt", b"\n\n".join(texts))
    return copy


def _build_shredlit(scratch: Path) -> Path:
    """A wheel of the package as it is now. It is built in a copy, because setuptools writes beside its sources."""
    source = scratch / "source"
    shutil.copytree(ROOT / "shredlit", source / "shredlit", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ["pyproject.toml", "setup.py", "settings.ini", "README.md", "LICENSE"]:
        shutil.copy(ROOT / name, source)
    command = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", scratch, source]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise DownloadFailed(f"The wheel of shredlit could not be built:\n{done.stdout}{done.stderr}")
    return next(scratch.glob("*.whl"))


def _notice() -> str:
    lines = ["The live cells run on the software below, which is served unchanged from this site.", ""]
    for name, pin in (PINS["npm"] | PINS["wheels"]).items():
        lines.append(f"{name} {pin['version']}: its licence is in {name}.txt, and its source at {pin['source']}")
    lines.append(f"Python {PINS['python']}, inside pyodide: its licence is in python.txt")
    lines.append("shredlit: its licence is in shredlit.txt")
    return "\n".join(lines) + "\n"


def add_to(site: Path) -> None:
    """Fill site/live/. Its manifest lists each group of files with their sizes, for the page's display of progress."""
    folder = site / "live"
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(HERE / "browser", folder, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(HERE / "licences", folder / "licences")
    _write(folder / "licences" / "NOTICE.txt", _notice().encode())
    _add_pyodide(folder)
    _add_editor(folder)
    groups = {"python": [folder / "pyodide" / name for name in PYODIDE_FILES]}
    for name, pin in PINS["wheels"].items():
        groups.setdefault(pin["group"], []).append(_add_wheel(folder, name, pinned_file("wheels", name)))
    with tempfile.TemporaryDirectory() as scratch:
        groups["core"].append(_add_wheel(folder, "shredlit", _build_shredlit(Path(scratch))))
    manifest = {
        group: [{"path": file.relative_to(folder).as_posix(), "size": file.stat().st_size} for file in files]
        for group, files in groups.items()
    }
    _write(folder / "manifest.json", json.dumps(manifest, indent=1).encode())


def fetch_all() -> None:
    """Fill the cache, so that a long build does not fail at its end."""
    for kind in ("npm", "wheels"):
        for name in PINS[kind]:
            pinned_file(kind, name)
