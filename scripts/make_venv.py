"""Make a .venv that the pinned libraries can go into, or say why not. This has to run on Pythons that are too old."""

import shutil
import subprocess
import sys
from pathlib import Path

VENV = Path(__file__).resolve().parent.parent / ".venv"
SUPPORTED = ["3.11", "3.12", "3.13", "3.14", "3.15"]  # those for which the pins in constraints.txt have wheels
NEEDED = f"shredlit's pinned libraries need Python {SUPPORTED[0]} to {SUPPORTED[-1]}"
EXAMPLE = "as in: make demo PYTHON=python3.13"


def version_of(python: Path) -> str:
    """Such as 3.13, or empty if that Python does not run or has no pip."""
    question = "import pip, sys; print('%d.%d' % sys.version_info[:2])"
    try:
        return subprocess.check_output([str(python), "-c", question], stderr=subprocess.DEVNULL).decode().strip()
    except (OSError, subprocess.CalledProcessError):
        return ""


def main() -> "str | None":
    if VENV.exists():  # it may hold the user's own work, so it is not ours to remove
        version = version_of(VENV / "bin" / "python")
        if version in SUPPORTED:
            return None
        fault = f"has Python {version}" if version else "has no working Python and pip"
        return f".venv {fault}, and {NEEDED}. Remove .venv, and name a Python with PYTHON=, {EXAMPLE}"
    version = "{}.{}".format(*sys.version_info)
    if version not in SUPPORTED:
        return f"{sys.executable} is Python {version}, and {NEEDED}. Name another with PYTHON=, {EXAMPLE}"
    try:
        subprocess.run([sys.executable, "-m", "venv", str(VENV)], check=True)
    except (subprocess.CalledProcessError, KeyboardInterrupt):
        shutil.rmtree(VENV, ignore_errors=True)
        return (
            f"{sys.executable} did not finish making .venv. Try again, or name another Python with PYTHON=, {EXAMPLE}"
        )
    return None


if __name__ == "__main__":
    sys.exit(main())
