"""Keep .venv fit for this checkout: make it, rebuild it after a move or a copy, and install what a target needs.

A virtual environment records absolute paths. Its commands name their interpreter, and the editable install names the
checkout. After a move those paths lead nowhere, and in a copy they lead to the original.
"""

import importlib.metadata
import itertools
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from scripts.setup import pythons

ROOT = Path(__file__).resolve().parents[2]
VENV = ROOT / ".venv"
PYTHON = pythons.python_in(VENV)
SETTINGS_FILES = ["settings.ini", "setup.py", "pyproject.toml", "constraints.txt"]

# The line of pyvenv.cfg that tells where the environment was made.
CREATION = re.compile(
    r"""
    ^command\ =\ .*?\ -m\ venv\      # command = /usr/bin/python3 -m venv
    (?:--[\w-]+(?:="[^"]*")?\ )*     # any options, such as --copies or --prompt="book"
    (?P<folder>.+)$                  # /home/reader/My Books/shredlit/.venv
    """,
    re.VERBOSE | re.MULTILINE,
)


def installed_packages(venv: Path) -> list[importlib.metadata.Distribution]:
    folders = [*venv.glob("lib/python*/site-packages"), *venv.glob("Lib/site-packages")]
    return list(importlib.metadata.distributions(path=[str(folder) for folder in folders]))


def is_same_folder(recorded: Path, actual: Path) -> bool:
    return recorded.exists() and recorded.samefile(actual)


def made_at() -> Path | None:
    """Where .venv was when it was made, if the tool that made it says so."""
    try:
        found = CREATION.search((VENV / "pyvenv.cfg").read_text(encoding="utf-8"))
    except OSError:
        return None
    return Path(found["folder"]) if found else None


def installed_from() -> Path | None:
    """The checkout whose code `import shredlit` runs in .venv, if it is installed for editing."""
    for package in installed_packages(VENV):
        if package.name != "shredlit":
            continue
        origin = json.loads(package.read_text("direct_url.json") or "{}")
        if origin.get("dir_info", {}).get("editable"):
            address = urlsplit(origin["url"])
            network_share = f"//{address.netloc}" if address.netloc else ""
            return Path(network_share + url2pathname(address.path))
    return None


def other_checkout() -> Path | None:
    """The folder that .venv belongs to, if that is not this checkout."""
    checkout = installed_from()
    if checkout and not is_same_folder(checkout, ROOT):
        return checkout
    place = made_at()
    if place and not is_same_folder(place, VENV):
        return place.parent
    return None


def create(python: Path) -> None:
    try:
        subprocess.run([python, "-m", "venv", VENV], check=True)
    except (subprocess.CalledProcessError, KeyboardInterrupt):
        shutil.rmtree(VENV, ignore_errors=True)
        raise SystemExit(pythons.advice(f"{python} did not finish making .venv.")) from None


def base_of(python: Path) -> Path:
    """The Python outside any virtual environment that stands behind this one."""
    question = "import os, sys; sys.stdout.buffer.write(os.fsencode(sys._base_executable))"
    return Path(os.fsdecode(subprocess.check_output([python, "-I", "-c", question])))


def choose_python() -> Path:
    """The Python from which to make .venv: the one that it had before if that still works, or else the running one."""
    if not pythons.objection_to(PYTHON):
        return base_of(PYTHON)
    running = base_of(Path(sys.executable))
    if objection := pythons.objection_to(running):
        raise SystemExit(pythons.advice(objection))
    return running


def normalised(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()


def readers_own_packages(venv: Path) -> list[str]:
    """The packages in `venv` that no target installs."""
    pins = (ROOT / "constraints.txt").read_text(encoding="utf-8")
    ours = {normalised(name) for name in re.findall(r"(?m)^([\w.-]+)==", pins)} | {"pip", "shredlit"}
    names = {normalised(package.name) for package in installed_packages(venv) if package.name}
    return sorted(names - ours)


def set_aside() -> Path:
    """Rename .venv to a name that is free, and give that name."""
    names = (ROOT / f".venv-old-{number}" for number in itertools.count(1))
    old = next(name for name in names if not name.exists())
    try:
        VENV.rename(old)
    except OSError as error:
        raise SystemExit(
            f".venv cannot be replaced: {error.strerror}. Close what runs from it, and try again."
        ) from None
    return old


def rebuild(other: Path) -> None:
    """Replace a .venv that belongs to the checkout `other`. It is deleted only if it holds nothing of the reader's."""
    cause = f".venv was made for {other}, and this checkout is at {ROOT}."
    if VENV.is_symlink():
        raise SystemExit(f"{cause} It is a link, so it is left alone. Remove the link, and try again.")
    if os.name == "nt" and is_same_folder(Path(sys.prefix), VENV):
        raise SystemExit(f"{cause} Windows cannot replace a running Python, so start this command with `py`.")
    print(f"{cause} Making it again.", flush=True)
    python = choose_python()
    old = set_aside()
    create(python)
    if (old / "quarto").is_dir() and not (old / "quarto-downloads").exists():
        (old / "quarto").rename(VENV / "quarto")  # it runs from any place, and is a long download
    if own := readers_own_packages(old):
        print(f"The old one is kept as {old.name}, because it also has packages of your own: {', '.join(own)}.")
        print(f"Install those that you need with `{PYTHON.relative_to(ROOT)} -m pip install`, then delete {old.name}.")
    else:
        shutil.rmtree(old, ignore_errors=True)


def prepare() -> None:
    """See that .venv exists, works, and belongs to this checkout."""
    if not VENV.exists():
        create(choose_python())
    elif other := other_checkout():
        rebuild(other)
    elif objection := pythons.objection_to(PYTHON, needs_pip=True):
        # It may hold the reader's own work, so it is not ours to remove.
        raise SystemExit(pythons.advice(f"{objection}\nRemove .venv, and it will be made again."))


def install(extra: str) -> None:
    """Install the package with one of the extras in settings.ini, or with none if `extra` is "package"."""
    # The record holds the settings themselves and not a time, because nbdev-export rewrites pyproject.toml unchanged.
    record = VENV / f"has-{extra}"
    settings = b"".join((ROOT / name).read_bytes() for name in SETTINGS_FILES)
    if record.exists() and record.read_bytes() == settings:
        return
    print(f"Installing what is needed ({extra}) into .venv", flush=True)
    requirement = "." if extra == "package" else f".[{extra}]"
    command = [PYTHON, "-m", "pip", "install", "--quiet", "-c", "constraints.txt", "-e", requirement]
    subprocess.run(command, cwd=ROOT, check=True)
    record.write_bytes(settings)


def activated() -> dict[str, str]:
    """The environment variables for a program of .venv. Its commands come first on PATH, where nbdev seeks Quarto."""
    path = os.pathsep.join([str(PYTHON.parent), os.environ.get("PATH", os.defpath)])
    return os.environ | {"PATH": path, "PYTHONUTF8": "1"}  # on Windows, nbdev would read some files in a code page
