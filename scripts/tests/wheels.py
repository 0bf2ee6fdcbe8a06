"""Check that on every platform and Python, each library that `make` installs is pinned to a version with a wheel.

uv resolves the requirements for each target and installs nothing. Unlike pip, it evaluates environment markers for the
target and not for this machine. It needs the package index, and reads UV_DEFAULT_INDEX but not pip's settings.
"""

import itertools
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from configparser import ConfigParser

from scripts.setup.pythons import SUPPORTED
from scripts.tests.project_files import ROOT

PLATFORMS = {
    "Linux x86_64": "x86_64-manylinux_2_28",
    "Linux aarch64": "aarch64-manylinux_2_28",
    "Intel Mac": "x86_64-apple-darwin",
    "Apple-silicon Mac": "aarch64-apple-darwin",
    "Windows amd64": "x86_64-pc-windows-msvc",
}
OLDEST_MACOS = "12.0"


def requirements() -> str:
    """The requirements of the package and its extras, one a line. `bench` is left out, as pynauty may be compiled."""
    settings = ConfigParser(interpolation=None)
    settings.read_string((ROOT / "settings.ini").read_text(encoding="utf-8"))
    return "\n".join(section["requirements"] for name, section in settings.items() if name != "extra.bench")


def unpinned(resolution: str) -> list[str]:
    """The libraries to which no pin applied. uv writes a line `name==version  # via reasons` for each library."""
    return [line.split()[0] for line in resolution.splitlines() if "-c constraints.txt" not in line]


def problem_on(platform: str, python: str) -> str | None:
    """What is wrong with the pins for this platform and Python, or None."""
    command = [sys.executable, "-m", "uv", "pip", "compile", "-", "--constraints", "constraints.txt"]
    command += ["--python-platform", PLATFORMS[platform], "--python-version", python, "--python", sys.executable]
    command += ["--only-binary", ":all:", "--no-header", "--annotation-style", "line", "--color", "never"]
    environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS}
    done = subprocess.run(
        command, input=requirements(), cwd=ROOT, env=environment, capture_output=True, encoding="utf-8"
    )
    if done.returncode:
        return done.stderr.strip()
    if not done.stdout.strip():
        return "uv listed no libraries."
    if loose := unpinned(done.stdout):
        return f"constraints.txt has no pin that applies to: {', '.join(loose)}"
    return None


def main() -> int:
    targets = list(itertools.product(PLATFORMS, SUPPORTED))
    failed = 0
    with ThreadPoolExecutor(4) as pool:
        problems = pool.map(lambda target: problem_on(*target), targets)
        for (platform, python), problem in zip(targets, problems):
            print(f"{'FAIL' if problem else 'ok':4}  {platform}, Python {python}", flush=True)
            if problem:
                failed += 1
                print(problem, flush=True)
    print(f"{len(targets) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
