"""Run the make targets, with or without make: `py scripts\\make.py docs` does what `make docs` does.

This file has to run on any Python 3, so that one that is too old gets a message and not a syntax error.
"""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def main(words: "list[str]") -> "int | str":
    sys.path[0] = str(ROOT)  # this checkout's code, even if .venv was installed from another
    from scripts.setup import pythons

    if pythons.can_run_the_recipes():
        from scripts import targets

        return targets.main(words)
    newer = pythons.python_in(ROOT / ".venv")
    if pythons.objection_to(newer):
        return pythons.advice(pythons.objection_to(Path(sys.executable)))
    return subprocess.call([str(newer), __file__, *words])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
