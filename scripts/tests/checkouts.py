"""Set the book up from a ZIP download in a folder with an awkward name, as a reader would. Then move it and copy it.

These tests install everything for real, so they need the network and take a few minutes. They run in the order of their
names, and each goes on from where the last one stopped.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from scripts.setup import pythons
from scripts.setup.environment import base_of
from scripts.targets import SETTINGS
from scripts.tests.project_files import AWKWARD, copy_project


def new_shell() -> dict[str, str]:
    """The variables of a shell that has no active environment, no Quarto, and nothing from the make that runs us."""
    inherited = {*SETTINGS, "MAKEFLAGS", "MAKELEVEL", "MFLAGS", "PYTHON", "PYTHONPATH", "PYTHONUTF8", "VIRTUAL_ENV"}
    variables = {name: value for name, value in os.environ.items() if name not in inherited}
    folders = [folder for folder in os.environ["PATH"].split(os.pathsep) if Path(folder) != Path(sys.executable).parent]
    variables["PIP_COMPILE"] = "false"  # compiling every library to bytecode would take most of these tests' time
    return variables | {"PATH": os.pathsep.join(folders), "PYTHON": str(base_of(Path(sys.executable)))}


@unittest.skipUnless(shutil.which("make") and os.name == "posix", "these tests call make, on Linux or macOS")
class Checkouts(unittest.TestCase):
    checkout: Path

    @classmethod
    def setUpClass(cls) -> None:
        scratch = cls.enterClassContext(tempfile.TemporaryDirectory())
        cls.checkout = copy_project(Path(scratch).resolve() / AWKWARD)

    def run_in(self, folder: Path, *words: str | Path, fails: bool = False) -> str:
        done = subprocess.run(
            words, cwd=folder, env=new_shell(), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8"
        )
        self.assertEqual(done.returncode != 0, fails, f"{words} printed:\n{done.stdout}")
        return done.stdout

    def make(self, *words: str, fails: bool = False) -> str:
        return self.run_in(self.checkout, "make", *words, fails=fails)

    def fetched_quarto(self) -> Path:
        if shutil.which("quarto", path=new_shell()["PATH"]):
            self.skipTest("this machine has a Quarto of its own")
        return self.checkout / ".venv" / "quarto"

    def test_1_quarto_and_the_readme(self) -> None:
        readme = self.checkout / "README.md"
        before = readme.read_text(encoding="utf-8")
        readme.write_text("To be written again.", encoding="utf-8")
        self.make("readme")
        self.assertEqual(readme.read_text(encoding="utf-8"), before)

    def test_2_a_failing_quarto_shows_its_error_and_is_not_fetched_again(self) -> None:
        pandoc = self.fetched_quarto() / "bin" / "pandoc"
        working = pandoc.rename(pandoc.with_name("working"))
        self.addCleanup(working.replace, pandoc)
        pandoc.write_text("#!/bin/sh\necho 'a library is missing' >&2\nexit 1\n", encoding="utf-8")
        pandoc.chmod(0o755)
        said = self.make("quarto", fails=True)
        self.assertIn("a library is missing", said)
        self.assertNotIn("Downloading", said)

    def test_3_a_moved_checkout_is_set_up_again(self) -> None:
        self.make("demo")  # so that, after the move, nothing seems to be missing
        type(self).checkout = self.checkout.rename(self.checkout.with_name("renamed book"))
        self.assertIn("76,800 of 76,800 pixels", self.make("demo"))
        self.assertEqual(list(self.checkout.glob(".venv-old-*")), [])
        self.assertNotIn("Making it again", self.make("demo"))

    def test_4_quarto_has_moved_along(self) -> None:
        self.fetched_quarto()
        said = self.run_in(self.checkout, pythons.python_in(self.checkout / ".venv"), "-m", "scripts.setup.quarto")
        self.assertNotIn("Downloading", said)
        (self.checkout / "page.md").write_text("Some *text*.", encoding="utf-8")
        for form in ["html", "typst"]:
            self.run_in(self.checkout, self.checkout / ".venv/bin/quarto", "render", "page.md", "--to", form)

    def test_5_a_copy_runs_its_own_code_and_keeps_the_readers_packages(self) -> None:
        copy = self.checkout.with_name("a copy")
        shutil.copytree(self.checkout, copy, symlinks=True, ignore=shutil.ignore_patterns("quarto"))
        with (copy / "shredlit" / "__init__.py").open("a", encoding="utf-8") as module:
            module.write("print('This is the copy.')\n")
        [packages] = copy.glob(".venv/lib/python*/site-packages")
        (packages / "mine-1.0.dist-info").mkdir()
        (packages / "mine-1.0.dist-info" / "METADATA").write_text("Name: mine\nVersion: 1.0\n", encoding="utf-8")

        refusal = self.run_in(copy, pythons.python_in(copy / ".venv"), "scripts/run_tests.py", "ruff", fails=True)
        self.assertIn(f"was made for {self.checkout}", refusal)
        said = self.run_in(copy, "make", "demo")
        self.assertIn("This is the copy.", said)
        self.assertIn("packages of your own: mine.", said)
        self.assertTrue(any(copy.glob(".venv-old-1/lib/*/site-packages/mine-1.0.dist-info")))
        self.assertNotIn("This is the copy.", self.make("demo"))

    def test_6_a_broken_environment_shows_its_error(self) -> None:
        [pip] = self.checkout.glob(".venv/lib/python*/site-packages/pip")
        shutil.rmtree(pip)
        self.assertIn("No module named 'pip'", self.make("demo", fails=True))

    def test_7_the_site_is_refused_by_name_below_a_hidden_folder(self) -> None:
        hidden = copy_project(self.checkout.with_name(".local") / "book")
        self.assertIn("its path has .local", self.run_in(hidden, "make", "docs", "INSTALL=no", fails=True))
