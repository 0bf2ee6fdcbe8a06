"""What the make targets do with their settings, before they install or run anything."""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from scripts.tests.project_files import AWKWARD, ROOT


def attempt(*words: str | Path, folder: Path = ROOT) -> subprocess.CompletedProcess[str]:
    variables = os.environ | {"INSTALL": "no", "MAKEFLAGS": ""}
    return subprocess.run(words, cwd=folder, env=variables, capture_output=True, encoding="utf-8")


def script(*words: str, folder: Path = ROOT) -> subprocess.CompletedProcess[str]:
    return attempt(sys.executable, ROOT / "scripts" / "make.py", *words, folder=folder)


class Settings(unittest.TestCase):
    def test_a_mistyped_notebook_is_named(self) -> None:
        for target in ["format", "outputs"]:
            done = script(target, "NB=nbs/1_problem/02_modl.ipynb")
            self.assertIn("NB names nbs/1_problem/02_modl.ipynb, and there is no such file", done.stderr)
            self.assertEqual((done.returncode, done.stdout), (1, ""))

    def test_the_script_says_how_to_choose_a_python(self) -> None:
        done = script("help", "PYTHON=python3.13")
        self.assertIn("start it with the Python that you want", done.stderr)
        self.assertEqual(done.returncode, 1)

    @unittest.skipUnless(shutil.which("make") and os.name == "posix", "this test calls make, on Linux or macOS")
    def test_make_takes_a_python_with_a_space_in_its_path(self) -> None:
        python = Path(self.enterContext(tempfile.TemporaryDirectory())) / AWKWARD / "python"
        python.parent.mkdir(parents=True)
        python.symlink_to(Path(sys.executable).resolve())
        done = attempt("make", "help", f"PYTHON={python}")
        self.assertIn("Targets:", done.stdout, done.stderr)
