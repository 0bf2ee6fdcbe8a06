"""Install one program from conda-forge into a folder of its own, with no conda on the machine."""

import asyncio
import multiprocessing
import os
import shutil
import sys
from pathlib import Path


def downloads_of(home: Path) -> Path:
    """This folder is removed last, so while it exists the installation is unfinished."""
    return home.with_name(f"{home.name}-downloads")


def is_installed(home: Path, pattern: str) -> bool:
    """Whether a whole installation in `home` has a package whose name and version match, such as "quarto-1.9.38"."""
    return any(home.glob(f"conda-meta/{pattern}-*.json")) and not downloads_of(home).exists()


def download(requirement: str, home: Path) -> None:
    """Fill `home`. This runs in a process of its own, because the installer is native code and can crash."""
    from rattler import Gateway, VirtualPackage, install, solve

    cache = downloads_of(home)

    async def steps() -> None:
        records = await solve(["conda-forge"], [requirement], Gateway(cache), virtual_packages=VirtualPackage.detect())
        megabytes = sum(record.size or 0 for record in records) / 1e6
        print(f"Downloading {len(records)} packages, {megabytes:.0f} MB.", flush=True)
        await install(records, target_prefix=home, cache_dir=cache, show_progress=False)

    try:
        asyncio.run(steps())
    except Exception as error:  # no network, no build for this machine, a full disk
        sys.exit(str(error))
    os._exit(0)  # without shutting Python down under the installer's threads


def install_afresh(requirement: str, home: Path) -> int | None:
    """The installer's exit status, which is 0 if all went well."""
    for folder in (home, downloads_of(home)):  # whatever an earlier try left
        shutil.rmtree(folder, ignore_errors=True)
    downloads_of(home).mkdir()
    installer = multiprocessing.Process(target=download, args=(requirement, home), daemon=True)
    installer.start()
    installer.join()
    if not installer.exitcode:
        shutil.rmtree(downloads_of(home))
    return installer.exitcode
