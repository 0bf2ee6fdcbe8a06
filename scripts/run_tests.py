"""Run every notebook, and check the README, the export, the hooks, the style and the types. Changes no tracked file."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from functools import partial
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TOOLS = Path(sys.executable).parent

# A check returns what went wrong, or None.
Check = Callable[[], str | None]


def run(tool: str, *words: str, folder: Path = ROOT) -> str | None:
    environment = os.environ | {"PATH": f"{TOOLS}{os.pathsep}{os.environ.get('PATH', '')}", "PYTHONUTF8": "1"}
    done = subprocess.run(
        [TOOLS / tool, *words],
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    return f"{done.stdout}{done.stderr}exit status {done.returncode}" if done.returncode else None


def modules(project: Path) -> dict[str, str]:
    return {p.relative_to(project).as_posix(): p.read_text(encoding="utf-8") for p in project.glob("shredlit/**/*.py")}


def export_is_current() -> str | None:
    """Export the notebooks in a scratch copy that holds only the hand-written modules, and compare."""
    committed = modules(ROOT)
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch)
        shutil.copytree(ROOT / "nbs", copy / "nbs", ignore=shutil.ignore_patterns(".*"))
        shutil.copy(ROOT / "pyproject.toml", copy)
        for name in committed:
            if name.endswith("/__init__.py"):
                (copy / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(ROOT / name, copy / name)
        if problem := run("nbdev-export", folder=copy):
            return problem
        fresh = modules(copy)
    stale = sorted(name for name in committed | fresh if committed.get(name) != fresh.get(name))
    return f"These differ from a fresh export; run `make export`: {', '.join(stale)}" if stale else None


def readme_example_runs() -> str | None:
    """The README's Python must be the front page's, whose notebook runs it and checks what it prints."""
    cells = json.loads((ROOT / "nbs/index.ipynb").read_text(encoding="utf-8"))["cells"]
    shown = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    blocks = re.findall(r"^``` ?python\n(.*?)\n```", (ROOT / "README.md").read_text(encoding="utf-8"), re.M | re.S)
    if blocks != [code for code in shown if not code.startswith("#| hide") and "#| echo: false" not in code]:
        return "README.md differs from nbs/index.ipynb. Make your change in the notebook, then run `make readme`."
    return run("python", "-c", "\n".join(blocks))


def notebooks_pass(place: str) -> str | None:
    """Run a notebook, or those of a folder. Where the book has claims, their stored totals must be current too."""
    folder = (ROOT / place).parent if place.endswith(".ipynb") else ROOT / place
    is_part = folder.parent.name == "nbs" and folder.name[0].isdigit()
    if is_part and any(b"Claim(" in chapter.read_bytes() for chapter in folder.glob("[!_.]*.ipynb")):
        return run("python", "-m", "scripts.tests.totals", place)
    return run("nbdev-test", place, "--n-workers", "0", "--skip-folder-re", ".")


def checks(one_by_one: bool) -> dict[str, Check]:
    """A folder's notebooks run in order in one process, which then imports each library once; or else one by one."""
    paths = (path.relative_to(ROOT) for path in ROOT.glob("nbs/**/*.ipynb"))
    notebooks = [path for path in paths if not any(part[0] in "._" for part in path.parts)]
    places = sorted({(path if one_by_one else path.parent).as_posix() for path in notebooks})
    return {
        "export is current": export_is_current,
        "the README's example": readme_example_runs,
        "folds are current": partial(run, "python", "-m", "docs.lab", "--check"),
        "the docstrings": partial(run, "python", "-m", "unittest", "scripts.tests.docstrings"),
        "the save hook": partial(run, "python", "-m", "unittest", "scripts.tests.save_hook"),
        "the git hooks": partial(run, "python", "-m", "unittest", "scripts.tests.git_hooks"),
        "the line ends": partial(run, "python", "-m", "unittest", "scripts.tests.line_ends"),
        "the settings of make": partial(run, "python", "-m", "unittest", "scripts.tests.settings"),
        "the pinned downloads": partial(run, "python", "-m", "unittest", "scripts.tests.downloads"),
        "ruff check": partial(run, "ruff", "check"),
        "ruff format": partial(run, "ruff", "format", "--check"),
        "mypy for Linux": partial(run, "mypy", "--platform", "linux", "--cache-dir", ".mypy_cache/linux"),
        "mypy for Windows": partial(run, "mypy", "--platform", "win32", "--cache-dir", ".mypy_cache/win32"),
    } | {place: partial(notebooks_pass, place) for place in places}


def timed(check: Check) -> tuple[str | None, float]:
    start = time.perf_counter()
    return check(), time.perf_counter() - start


def refuse_foreign_environment() -> None:
    """In a checkout that was moved or copied, the commands of .venv would test other code than this, or not start."""
    sys.path[0] = str(ROOT)
    from scripts.setup import environment

    if not environment.is_same_folder(environment.VENV, Path(sys.prefix)):
        return
    if other := environment.other_checkout():
        command = r"py scripts\make.py test" if os.name == "nt" else "make test"
        raise SystemExit(f".venv was made for {other}. Run `{command}`, which makes it again for this checkout.")


def main(words: list[str]) -> int:
    """Run the checks whose names contain one of `words`, or all of them."""
    refuse_foreign_environment()
    every = checks(one_by_one=bool(words))
    chosen = {name: check for name, check in every.items() if not words or any(word in name for word in words)}
    if unknown := [word for word in words if not any(word in name for name in every)]:
        raise SystemExit(f"no check has {unknown[0]!r} in its name; drafts, which start with _, are not tested")
    failed = 0
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
        names = {pool.submit(timed, check): name for name, check in chosen.items()}
        for future in as_completed(names):
            problem, seconds = future.result()
            print(f"{'FAIL' if problem else 'ok':4} {seconds:5.1f} s  {names[future]}", flush=True)
            if problem:
                failed += 1
                print(problem, flush=True)
    print(f"{len(chosen) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
