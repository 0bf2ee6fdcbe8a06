"""Run chapters in a scratch copy, and fail if what they prove is not what the book has stored and adds up.

python -m scripts.tests.totals nbs/3_proofs
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from shredlit.theory.records import code_cells, tallies

ROOT = Path(__file__).resolve().parents[2]
OVERVIEW = Path("nbs/3_proofs/00_overview.ipynb")


def totals(chapter: Path) -> dict[str, tuple]:
    """For each statement, the numbers and the words that the overview shows."""
    found = {}
    for name, tally in tallies([chapter]).items():
        constants = [f"{each.name}: {each.stated:.4g}, {each.best:.4g}" for each in tally.constants]
        found[name] = (tally.counts, tally.prose, constants)
    return found


def tables(overview: Path) -> list[str]:
    outputs = [output for cell in code_cells(overview) for output in cell["outputs"]]
    return ["".join(output["data"]["text/markdown"]) for output in outputs if "text/markdown" in output.get("data", {})]


def why_stale(chapter: Path, stored: Path, fresh: Path) -> str | None:
    """`chapter` is a path from the top of two checkouts, in one of which it has just run."""
    advice = f"Run `make outputs NB={chapter.as_posix()}`."
    before, after = totals(stored / chapter), totals(fresh / chapter)
    for name in before | after:
        if before.get(name) != after.get(name):
            return f"For {name}, {chapter.name} stores {before.get(name)}, but now gives {after.get(name)}. {advice}"
    if chapter == OVERVIEW and tables(stored / chapter) != tables(fresh / chapter):
        return f"The overview's totals are not those that the chapters have stored. {advice}"
    return None


def main(place: str) -> int:
    chapters = [Path(place)] if place.endswith(".ipynb") else sorted(Path(place).glob("[!_.]*.ipynb"))
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch)
        shutil.copytree(ROOT / "nbs", copy / "nbs", ignore=shutil.ignore_patterns(".*"))
        shutil.copy(ROOT / "pyproject.toml", copy)
        tool = Path(sys.executable).parent / "nbdev-test"
        status = subprocess.call([tool, place, "--save", "--n-workers", "0", "--skip-folder-re", "."], cwd=copy)
        if status:
            return status
        problems = [problem for chapter in chapters if (problem := why_stale(chapter, ROOT, copy))]
    print(*problems, sep="\n")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
