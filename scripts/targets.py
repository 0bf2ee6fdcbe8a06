"""The recipes of the make targets. They run outside .venv, so they use only the standard library."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from scripts.setup import environment
from scripts.setup.environment import ROOT

SETTINGS = {
    "NB": "the notebooks or folders for format, outputs and coverage, by their paths from the top of the checkout",
    "PORT": "the port for serve",
    "SITE_URL": "the address at which docs and preview expect the site to be published",
    "SCREENSHOTS": "a folder in which browser-test saves a picture of every page",
    "RUNS": "the names of the stored runs for experiments",
    "MATRICES": "further Matrix Market files for bench",
    "INSTALL": "INSTALL=no uses .venv as it is, and neither checks nor changes it",
}
OVERVIEW = "nbs/3_proofs/00_overview.ipynb"
TARGETS: dict[str, Callable[[], None]] = {}


def target(recipe: Callable[[], None]) -> Callable[[], None]:
    TARGETS[recipe.__name__.replace("_", "-")] = recipe
    return recipe


def may_install() -> bool:
    return os.environ.get("INSTALL") != "no"


def needs(*extras: str) -> None:
    """See that .venv is there, with these extras of settings.ini."""
    if may_install():
        environment.prepare()
        for extra in extras:
            environment.install(extra)


def announced(program: str, words: tuple[str, ...]) -> list[str]:
    """Show a command, as make would, and give it with the full path of its program in .venv."""
    print(shlex.join([program, *words]), flush=True)
    path = shutil.which(program, path=environment.PYTHON.parent)
    if path is None:
        raise SystemExit(f"There is no {program} in .venv. Remove .venv, and it will be made again.")
    return [path, *words]


def run(program: str, *words: str) -> None:
    subprocess.run(announced(program, words), env=environment.activated(), check=True)


def run_server(program: str, *words: str) -> None:
    """Where the system allows it, the server takes the place of this process, so that ending the one ends the other."""
    command = announced(program, words)
    if os.name != "nt":
        os.execve(command[0], command, environment.activated())
    with subprocess.Popen(command, env=environment.activated()) as server:
        while server.poll() is None:
            try:
                server.wait()
            except KeyboardInterrupt:
                continue  # the server has had the Ctrl+C too, and decides whether to stop
    if server.returncode:
        raise subprocess.CalledProcessError(server.returncode, command)


def words_of(setting: str) -> list[str]:
    """A setting is one path, which may have spaces, or else a list of words as a shell would split it."""
    text = os.environ.get(setting, "")
    if text and Path(text).exists():
        return [text]
    return shlex.split(text.replace(os.sep, "/"))


def chosen_notebooks() -> list[str]:
    """The paths in NB. For one that does not exist, nbdev would run nothing and report no failure."""
    paths = words_of("NB")
    for path in paths:
        if not Path(path).exists():
            raise SystemExit(f"NB names {path}, and there is no such file or folder. Give its path from {ROOT}.")
    return paths


def option(flag: str, setting: str) -> list[str]:
    value = os.environ.get(setting)
    return [flag, value] if value else []


def restore_line_ends(*patterns: str) -> None:
    """On Windows nbdev and Quarto end lines with CR LF, and `git status` would list every file that they wrote."""
    for pattern in patterns:
        for path in ROOT.glob(pattern):
            content = path.read_bytes()
            if b"\r\n" in content:
                path.write_bytes(content.replace(b"\r\n", b"\n"))


def refuse_hidden_folder() -> None:
    """nbdev would hand Quarto an empty site, and Quarto's error would not say why."""
    for name in ROOT.parts:
        if name.startswith("."):
            raise SystemExit(
                f"The site cannot be built in {ROOT}, because its path has {name}, and nbdev passes over everything "
                "below a name that starts with a dot. Move the checkout to another folder."
            )


def refuse_shared_module() -> None:
    """If two notebooks name one module, as a fresh copy of a chapter does, nbdev silently drops the code of one."""
    homes: dict[str, Path] = {}
    for notebook in sorted(ROOT.glob("nbs/**/*.ipynb")):
        path = notebook.relative_to(ROOT)
        if any(part.startswith(("_", ".")) for part in path.parts):
            continue
        for module in re.findall(r'(?m)^ *"#\| ?default_exp +([\w.]+)', notebook.read_text(encoding="utf-8")):
            if module in homes:
                raise SystemExit(
                    f"{homes[module]} and {path} both export to {module}. "
                    "Give the new one a module of its own, in its line `#| default_exp`."
                )
            homes[module] = path


@target
def demo() -> None:
    """Shred a photograph and rebuild it."""
    needs("package")
    run("shredlit", "demo")


@target
def test() -> None:
    """Run every notebook and every check."""
    needs("test")
    run("python", "scripts/run_tests.py")


@target
def coverage() -> None:
    """Report which lines and branches of the package the notebooks reach."""
    paths = chosen_notebooks()
    needs("coverage")
    run("python", "-m", "scripts.measure_coverage", *paths)


@target
def lab() -> None:
    """Read and run the book in JupyterLab, which cleans each notebook that you save."""
    needs("lab")
    hook = "--ContentsManager.pre_save_hook=docs.save_hook.before_saving"
    run_server("python", "-m", "jupyterlab", hook, "nbs/tour.ipynb")


def copy_version_to_citation() -> None:
    """The version is set in shredlit/__init__.py, and nowhere else."""
    [version] = re.findall(r'(?m)^__version__ = "(.+)"', (ROOT / "shredlit/__init__.py").read_text(encoding="utf-8"))
    citation = ROOT / "CITATION.cff"
    if citation.exists():
        text = re.sub(r"(?m)^version: .*", f"version: {version}", citation.read_text(encoding="utf-8"))
        citation.write_bytes(text.encode())


@target
def export() -> None:
    """Regenerate shredlit/ from the notebooks."""
    refuse_shared_module()
    needs("test")
    run("nbdev-export")
    copy_version_to_citation()
    restore_line_ends("shredlit/**/*.py", "pyproject.toml")


@target
def format() -> None:
    """Lay out the code and sort its imports, in notebooks and scripts alike."""
    paths = chosen_notebooks()
    needs("test")
    run("ruff", "check", "--quiet", "--select", "I", "--fix", *paths)
    run("ruff", "format", "--quiet", *paths)


@target
def folds() -> None:
    """Collapse plumbing, checks and solutions for JupyterLab, and make links to statements work there."""
    needs()
    run("python", "-m", "docs.lab")


@target
def outputs() -> None:
    """Rerun the notebooks and store their outputs."""
    paths = chosen_notebooks()
    export()
    folds()
    for path in paths or ["nbs"]:
        if Path(path).name != Path(OVERVIEW).name:
            run("nbdev-test", path, "--save", "--skip-file-re", f"^[_.]|{Path(OVERVIEW).name}")
    run("nbdev-test", OVERVIEW, "--save")  # last, because it adds up what the other chapters have stored
    run("nbdev-clean")
    restore_line_ends("nbs/**/*.ipynb")


@target
def hooks() -> None:
    """Have git compare and merge notebooks cell by cell."""
    needs()
    run("python", "-m", "scripts.setup.git_hooks")  # first, so that a ZIP download is refused without a long wait
    needs("test")


@target
def quarto() -> None:
    """See that there is a Quarto that is new enough. Without one, nbdev would fetch its own with sudo."""
    refuse_hidden_folder()
    needs("docs")
    run("python", "-m", "scripts.setup.quarto", *([] if may_install() else ["--check"]))


@target
def readme() -> None:
    """Regenerate README.md from nbs/index.ipynb."""
    quarto()
    run("nbdev-readme")
    restore_line_ends("README.md")


@target
def docs() -> None:
    """Run a copy of each notebook that has a page, and build the PDF and the site from those into _docs/."""
    quarto()
    run("python", "scripts/run_tests.py", "export is current")
    run("python", "-m", "docs.build", "--run", *option("--address", "SITE_URL"))


@target
def preview() -> None:
    """Build the PDF and the site into _docs/, from the notebooks' stored outputs."""
    quarto()
    run("python", "-m", "docs.build", *option("--address", "SITE_URL"))


@target
def serve() -> None:
    """Serve the site, building a page when it is opened or its notebook is saved."""
    quarto()
    run_server("python", "-m", "docs.serve", *option("--port", "PORT"))


@target
def browser_test() -> None:
    """Check the site in _docs/, and the targets lab, serve and preview, in Chromium."""
    quarto()
    needs("browser")
    run("python", "-m", "scripts.tests.browser", *option("--screenshots", "SCREENSHOTS"))


@target
def packaging_test() -> None:
    """Install the last commit as a wheel, as an sdist and from git, and check the pins for every system."""
    needs("packaging")
    run("python", "-m", "scripts.tests.installs")
    run("python", "-m", "scripts.tests.wheels")


@target
def setup_test() -> None:
    """Set the book up afresh in a folder with an awkward name, then move it and copy it."""
    needs()
    run("python", "-m", "unittest", "--verbose", "scripts.tests.checkouts")


@target
def experiments() -> None:
    """Run the studies' stored sweeps again."""
    needs("package")
    run("python", "scripts/run_experiments.py", *os.environ.get("RUNS", "").split())


@target
def bench() -> None:
    """Measure the solver and store the results."""
    needs("bench")
    run("python", "-m", "scripts.benchmarks.solver", *words_of("MATRICES"))


@target
def help() -> None:
    """List the targets and the settings."""
    print("Targets:")
    for name, recipe in TARGETS.items():
        print(f"  {name:16}{recipe.__doc__}")
    print("Settings, written after the targets as in NB=nbs/tour.ipynb:")
    for name, meaning in SETTINGS.items():
        print(f"  {name:16}{meaning}")
    print(f"  {'PYTHON':16}for make only: the Python from which .venv is made")


def main(words: list[str]) -> int | str:
    """Run the targets among `words` in their order. A word such as NB=path is a setting for all of them."""
    names = []
    for word in words:
        name, equals, value = word.partition("=")
        if equals and name in SETTINGS:
            os.environ[name] = value
        elif equals and name == "PYTHON":
            example = r"py -3.13 scripts\make.py" if os.name == "nt" else "python3.13 scripts/make.py"
            return f"PYTHON= is for make. With this script, start it with the Python that you want: {example}"
        elif word in TARGETS:
            names.append(word)
        elif word in ("-h", "--help"):
            names.append("help")
        else:
            help()
            return f"{word} is none of these."
    os.chdir(ROOT)
    try:
        for name in names or ["help"]:
            TARGETS[name]()
    except subprocess.CalledProcessError as failure:
        print(f"{Path(failure.cmd[0]).stem} ended with status {failure.returncode}.", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0
