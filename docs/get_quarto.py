"""See that there is a Quarto: the one on PATH if it is new enough, or else a pinned one from conda-forge."""

import asyncio
import multiprocessing
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

VERSION = "1.9.38"
OLDEST = "1.9"  # the filters in nbs/_extensions/book/ call functions that the Pandoc of Quarto 1.8 lacks
HOME, DOWNLOADS = Path(sys.prefix, "quarto"), Path(sys.prefix, "quarto-downloads")
LAUNCHER = Path(sys.prefix, "bin", "quarto")  # written last, so that nothing ever runs half an installation
SCRIPT = f"""#!/bin/sh
export CONDA_PREFIX={shlex.quote(str(HOME))}
for script in "$CONDA_PREFIX"/etc/conda/activate.d/*.sh; do . "$script"; done
exec "$CONDA_PREFIX/bin/quarto" "$@"
"""
BY_HAND = f"install Quarto {OLDEST} or later from https://quarto.org/docs/get-started/, so that `quarto` is on PATH."


def numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)]


def objection(program: str | Path | None) -> str | None:
    """Why this Quarto will not do, if it will not."""
    if not program:
        return "Quarto is not on PATH."
    try:
        version = subprocess.check_output([program, "--version"], text=True, stderr=subprocess.DEVNULL).strip()
        if numbers(version) < numbers(OLDEST):
            return f"{program} is Quarto {version}, and the book needs {OLDEST} or later."
        subprocess.run([program, "pandoc", "--version"], capture_output=True, check=True)  # --version only reads a file
    except (OSError, subprocess.CalledProcessError):
        return f"{program} does not run."
    return None


def download() -> None:
    """Fill HOME. This runs in a process of its own, because the installer is native code and can crash."""
    from rattler import Gateway, VirtualPackage, install, solve

    async def steps() -> None:
        records = await solve(
            ["conda-forge"], [f"quarto =={VERSION}"], Gateway(DOWNLOADS), virtual_packages=VirtualPackage.detect()
        )
        megabytes = sum(record.size or 0 for record in records) / 1e6
        print(f"Downloading {len(records)} packages, {megabytes:.0f} MB.", flush=True)
        await install(records, target_prefix=HOME, cache_dir=DOWNLOADS, show_progress=False)

    try:
        asyncio.run(steps())
    except Exception as error:  # no network, no build for this machine, a full disk
        sys.exit(str(error))
    os._exit(0)  # without shutting Python down under the installer's threads


def main() -> str | None:
    if not (reason := objection(shutil.which("quarto"))):
        return None
    if os.name == "nt" or sys.prefix == sys.base_prefix:
        return f"{reason} One can be fetched only for a virtual environment on Linux or macOS, so {BY_HAND}"
    print(f"{reason} Installing Quarto {VERSION} from conda-forge into {HOME}", flush=True)
    LAUNCHER.unlink(missing_ok=True)
    for folder in (HOME, DOWNLOADS):  # whatever an earlier try left
        shutil.rmtree(folder, ignore_errors=True)
    installer = multiprocessing.Process(target=download, daemon=True)
    installer.start()
    installer.join()
    shutil.rmtree(DOWNLOADS, ignore_errors=True)
    if installer.exitcode:
        return f"The installer ended with status {installer.exitcode}. Try again, which starts afresh, or {BY_HAND}"
    LAUNCHER.write_text(SCRIPT, encoding="utf-8")
    LAUNCHER.chmod(0o755)
    return (reason := objection(LAUNCHER)) and f"{reason} Try again, which starts afresh, or {BY_HAND}"


if __name__ == "__main__":
    sys.exit(main())
