"""Install the last commit as a wheel, as an sdist and from git, and try each far from the checkout."""

import json
import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from scripts.tests.project_files import ROOT, commit_all, copy_project

# Runs in the new environment.
INSPECTION = """
import importlib, importlib.metadata, importlib.util, pathlib, pkgutil, sys
import shredlit

home = pathlib.Path(shredlit.__file__).resolve().parent
assert home.is_relative_to(pathlib.Path(sys.prefix).resolve()), f"shredlit came from {home}"
assert (home / "py.typed").exists(), "py.typed was not shipped"
for tool in ["nbdev", "fastcore", "IPython", "jupyter_core"]:
    assert not importlib.util.find_spec(tool), f"installing shredlit brought in {tool}"
for module in pkgutil.walk_packages(shredlit.__path__, "shredlit."):
    try:
        importlib.import_module(module.name)
    except ModuleNotFoundError as error:  # only the prover's internals may need the extra `proofs`
        if not (module.name.startswith("shredlit.theory.") and error.name in ("flint", "z3")):
            raise
for package in (shredlit, shredlit.theory, shredlit.experiments):
    for name in package.__all__:
        getattr(package, name)
print(importlib.metadata.requires("shredlit"))
"""

PROOF = """
import sympy, shredlit.theory
x = sympy.Symbol("x", real=True)
try:
    print(shredlit.theory.decide(1 + x <= sympy.exp(x)).status)
except ImportError as error:
    print(error)
"""


class Failure(Exception):
    """A step went wrong; the message holds what it printed."""


def run(*words: str | Path, folder: Path) -> str:
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"} | {"PYTHONUTF8": "1"}
    try:
        done = subprocess.run(words, cwd=folder, env=environment, capture_output=True, encoding="utf-8")
    except FileNotFoundError:
        raise Failure(f"There is no command {words[0]}") from None
    if done.returncode:
        raise Failure(f"{' '.join(map(str, words))}\n{done.stdout}{done.stderr}exit status {done.returncode}")
    return done.stdout


def new_environment(folder: Path) -> Path:
    """Make a virtual environment, and give the folder of its commands."""
    venv.create(folder, with_pip=True)
    return folder / ("Scripts" if os.name == "nt" else "bin")


def install(tools: Path, requirement: str) -> None:
    run(tools / "pip", "install", "--no-compile", "-c", ROOT / "constraints.txt", requirement, folder=tools)


def build(scratch: Path) -> dict[str, str]:
    """What to hand to pip for each way of installing."""
    if (ROOT / ".git").exists():
        run("git", "clone", "--quiet", ROOT, "clone", folder=scratch)
    else:  # a ZIP download has no last commit, so we make one
        commit_all(copy_project(scratch / "clone"))
    tools = new_environment(scratch / "builder")
    install(tools, "build")
    run(tools / "python", "-m", "build", "--sdist", "--wheel", "--outdir", "dist", "clone", folder=scratch)
    (wheel,), (sdist,) = scratch.glob("dist/*.whl"), scratch.glob("dist/*.tar.gz")
    return {"wheel": str(wheel), "sdist": str(sdist), "git": f"git+{(scratch / 'clone').as_uri()}"}


def try_out(requirement: str, tools: Path, folder: Path) -> str:
    """Install, run the demonstration, shred a matrix and solve it, and uninstall. Gives what the package required."""
    folder.mkdir()
    install(tools, requirement)
    required = run(tools / "python", "-c", INSPECTION, folder=folder)
    run(tools / "shredlit", "demo", "-o", "demo.png", folder=folder)
    if not (folder / "demo.png").is_file():
        raise Failure("`shredlit demo` saved no picture")
    (folder / "identity.csv").write_text("1,0,0\n0,1,0\n0,0,1\n", encoding="utf-8")
    run(tools / "shredlit", "shred", "identity.csv", "rows.csv", "cols.csv", folder=folder)
    count = json.loads(run(tools / "shredlit", "solve", "rows.csv", "cols.csv", "--json", folder=folder))["count"]
    if count != "6":
        raise Failure(f"The 3 by 3 identity has 6 valid pairs, but `shredlit solve` found {count}")
    run(tools / "pip", "uninstall", "--yes", "shredlit", folder=folder)
    return required


def try_the_prover(wheel: str, tools: Path) -> None:
    """Without the extra `proofs` the prover says what to install, and with it, it proves."""
    for extra, expected in [("", "pip install z3-solver python-flint"), ("[proofs]", "proved")]:
        install(tools, wheel + extra)
        said = run(tools / "python", "-c", PROOF, folder=tools)
        if expected not in said:
            raise Failure(f"After installing shredlit{extra}, `decide` should say {expected!r}, but said {said!r}")


def main() -> str | None:
    with tempfile.TemporaryDirectory() as scratch:
        try:
            # The first way shows that its requirements are enough. The others reuse them, so they must name the same.
            tools, required = new_environment(Path(scratch, "environment")), set()
            ways = build(Path(scratch))
            for way, requirement in ways.items():
                required.add(try_out(requirement, tools, Path(scratch, way)))
                if len(required) > 1:
                    raise Failure(f"The requirements differ between the ways to install:\n{''.join(required)}")
                print(f"ok    {way}", flush=True)
            try_the_prover(ways["wheel"], tools)
            print("ok    the extra `proofs`", flush=True)
        except Failure as failure:
            return f"FAIL  {failure}"
    return None


if __name__ == "__main__":
    sys.exit(main())
