"""Which Pythons the pinned libraries can go into. This file has to run on Pythons that are too old."""

import os
import subprocess
import sys
from pathlib import Path

SUPPORTED = ["3.11", "3.12", "3.13", "3.14", "3.15"]  # those for which the pins in constraints.txt have wheels


def can_run_the_recipes() -> bool:
    oldest = tuple(int(part) for part in SUPPORTED[0].split("."))
    return sys.version_info[:2] >= oldest


def python_in(venv: Path) -> Path:
    if os.name == "nt":
        return venv / "Scripts" / "python.exe"
    return venv / "bin" / "python"


def objection_to(python: Path, needs_pip: bool = False) -> str:
    """Why this Python will not do, with its own error if it gave one. The text is empty if it will."""
    question = "import sys; print('%d.%d' % sys.version_info[:2])"
    if needs_pip:
        question = "import pip; " + question
    try:
        answer = subprocess.check_output([str(python), "-I", "-c", question], stderr=subprocess.STDOUT)
    except OSError as error:
        return f"{python} does not run: {error.strerror}."
    except subprocess.CalledProcessError as error:
        return f"{python} does not work. It said:\n{error.output.decode(errors='replace').strip()}"
    version = answer.decode(errors="replace").split()[-1]
    if version not in SUPPORTED:
        return f"{python} is Python {version}."
    return ""


def advice(objection: str) -> str:
    example = r"py -3.13 scripts\make.py demo" if os.name == "nt" else "make demo PYTHON=python3.13"
    needed = f"shredlit's pinned libraries need Python {SUPPORTED[0]} to {SUPPORTED[-1]}"
    return f"{objection}\n{needed}. Name one, as in: {example}"
