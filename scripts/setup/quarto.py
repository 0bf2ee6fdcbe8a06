"""See that there is a Quarto: the one on PATH if it is new enough, or else a pinned one from conda-forge."""

import argparse
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from scripts.setup import conda_forge

VERSION = "1.9.38"
OLDEST = "1.9"  # the filters in nbs/_extensions/book/ call functions that the Pandoc of Quarto 1.8 lacks
HOME = Path(sys.prefix, "quarto")
LAUNCHER = Path(sys.prefix, "bin", "quarto")

# Conda's activation scripts would set these variables. They are not used, because they hold the path at which Quarto
# was installed, without quotes. This script works in a folder of any name, and after a move.
SCRIPT = """#!/bin/sh
home="$(CDPATH= cd -- "$(dirname -- "$0")/../quarto" && pwd)" || exit
export QUARTO_SHARE_PATH="$home/share/quarto"
export QUARTO_DENO="$home/bin/deno"
export QUARTO_PANDOC="$home/bin/pandoc"
export QUARTO_ESBUILD="$home/bin/esbuild"
export QUARTO_TYPST="$home/bin/typst"
export QUARTO_DART_SASS="$home/bin/sass"
exec "$home/bin/quarto" "$@"
"""
BY_HAND = f"install Quarto {OLDEST} or later from https://quarto.org/docs/get-started/, so that `quarto` is on PATH."


def numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)]


def ask(program: str | Path, *words: str) -> str:
    return subprocess.run([program, *words], capture_output=True, text=True, errors="replace", check=True).stdout


def objection(program: str | Path | None) -> str | None:
    """Why this Quarto will not do, if it will not. If it fails, this includes its own error."""
    if not program:
        return "Quarto is not on PATH."
    try:
        version = ask(program, "--version").strip()
        if numbers(version) < numbers(OLDEST):
            return f"{program} is Quarto {version}, and the book needs {OLDEST} or later."
        ask(program, "pandoc", "--version")  # --version only reads a file
    except OSError as error:
        return f"{program} does not run: {error.strerror}."
    except subprocess.CalledProcessError as error:
        return f"{program} ended with status {error.returncode}. It said:\n{(error.stdout + error.stderr).strip()}"
    return None


def download_afresh() -> None:
    print(f"Installing Quarto {VERSION} from conda-forge into {HOME}", flush=True)
    LAUNCHER.unlink(missing_ok=True)  # so that nothing ever runs half an installation
    if status := conda_forge.install_afresh(f"quarto =={VERSION}", HOME):
        sys.exit(f"The installer ended with status {status}. Try again, which starts afresh, or {BY_HAND}")


def main() -> str | None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="install nothing, and fail if there is no Quarto")
    only_check = parser.parse_args().check
    reason = objection(shutil.which("quarto"))
    if not reason or only_check:
        return reason
    if os.name == "nt" or sys.prefix == sys.base_prefix:
        return f"{reason}\nOne can be fetched only for a virtual environment on Linux or macOS, so {BY_HAND}"
    if not conda_forge.is_installed(HOME, f"quarto-{VERSION}"):
        print(reason, flush=True)
        download_afresh()
    LAUNCHER.write_text(SCRIPT, encoding="utf-8")
    LAUNCHER.chmod(0o755)
    if reason := objection(LAUNCHER):
        return f"{reason}\nIf that points to a damaged file, delete {HOME} and try again. Otherwise {BY_HAND}"
    return None


if __name__ == "__main__":
    sys.exit(main())
