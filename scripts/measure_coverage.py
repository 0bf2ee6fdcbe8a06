"""Run the notebooks, and report which lines and branches of the package they reach.

A notebook tests its own copy of the cells that it exports, so coverage.py by itself would miss those tests. Here each
exported cell is compiled as the lines of the module that it became. Processes that a notebook starts are measured too.
"""

import ast
import json
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import CodeType
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
RESULTS = ROOT / "_coverage"
CELL_MARK = re.compile(r"# %% \S*?(?P<notebook>nbs/\S+\.ipynb) #(?P<cell>\S+)")


def exported_cells() -> dict[tuple[str, str], tuple[Path, int]]:
    """For each notebook and cell id, the module that holds the cell, and the number of lines above it there."""
    places = {}
    for module in ROOT.glob("shredlit/**/*.py"):
        for number, line in enumerate(module.read_text(encoding="utf-8").split("\n"), 1):
            if mark := CELL_MARK.fullmatch(line):
                places[mark["notebook"], mark["cell"]] = module, number
    return places


def as_part_of(module: Path, lines_above: int, source: str) -> CodeType:
    """An exported cell, compiled with the file name and the line numbers that it has in `module`."""
    code = re.sub(r"\A(#\|.*\n)*\s*", "", source)
    return compile(ast.increment_lineno(ast.parse(code), lines_above), str(module), "exec")


def code_cells(notebook: Path) -> list[dict[str, Any]]:
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    return [cell for cell in cells if cell["cell_type"] == "code"]


def run_notebook(notebook: Path) -> None:
    from execnb.shell import CaptureShell

    places, shell = exported_cells(), CaptureShell()
    os.chdir(notebook.parent)
    for cell in code_cells(notebook):
        source = "".join(cell["source"])
        if place := places.get((notebook.relative_to(ROOT).as_posix(), cell["id"])):
            exec(as_part_of(*place, source), shell.user_ns)
        elif not re.search(r"^#\| (eval: false|slow)", source, re.M):
            shell.run(source)
            if shell.exc:
                raise shell.exc


def coverage(*words: str) -> subprocess.CompletedProcess[str]:
    settings = {"COVERAGE_FILE": str(RESULTS / "data"), "COVERAGE_RCFILE": str(ROOT / "pyproject.toml")}
    environment = os.environ | settings | {"SHREDLIT_ROOT": str(ROOT), "PYTHONUTF8": "1"}
    command = [sys.executable, "-m", "coverage", *words]
    return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, encoding="utf-8", errors="replace")


def measure(notebook: Path) -> bool:
    """Run one notebook in a process of its own, and say whether it passed."""
    done = coverage("run", "-m", "scripts.measure_coverage", "--run", str(notebook))
    print("FAIL" if done.returncode else "ok  ", notebook.relative_to(ROOT).as_posix(), flush=True)
    if done.returncode:
        print(done.stderr[-2000:], flush=True)
    return not done.returncode


def notebooks_in(paths: list[str]) -> list[Path]:
    found = []
    for path in (Path(each).resolve() for each in paths or [str(ROOT / "nbs")]):
        found += sorted(path.rglob("*.ipynb")) if path.is_dir() else [path]
    is_draft = re.compile(r"(^|/)[._]").search
    return [path for path in found if not is_draft(path.relative_to(ROOT).as_posix()) and code_cells(path)]


def main(words: list[str]) -> int:
    if words[:1] == ["--run"]:
        run_notebook(Path(words[1]))
        return 0
    shutil.rmtree(RESULTS, ignore_errors=True)
    RESULTS.mkdir()
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
        passed = list(pool.map(measure, notebooks_in(words)))
    for step in (["combine", "--quiet"], ["report"], ["html", "--directory", str(RESULTS)]):
        done = coverage(*step)
        print(done.stdout + done.stderr, end="")
        passed.append(not done.returncode)
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
