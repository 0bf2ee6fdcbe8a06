"""Compare and merge notebooks after `make hooks`, in a shell in which no virtual environment is active."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path
from unittest.mock import patch

from scripts.setup import git_hooks
from scripts.tests.project_files import AWKWARD, PLAIN_GIT, ROOT, commit_all, git

TOOLS = Path(sys.executable).parent
LINES = ["a = 1", "b = 2", "c = 3"]


def notebook(sources: list[str], printed: str = "") -> str:
    """The text of a notebook with these cells, the last of which has printed something."""
    cells = [
        {"cell_type": "code", "execution_count": None, "id": f"id{k}", "metadata": {}, "outputs": [], "source": [text]}
        for k, text in enumerate(sources)
    ]
    cells[-1]["outputs"] = [{"name": "stdout", "output_type": "stream", "text": [printed]}]
    return json.dumps({"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 5}, indent=1) + "\n"


@unittest.skipUnless(shutil.which("git"), "git is not installed")
class Hooks(unittest.TestCase):
    def setUp(self) -> None:
        scratch = self.enterContext(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        folders = [folder for folder in os.environ["PATH"].split(os.pathsep) if not self.has_nbdev(folder)]
        self.enterContext(patch.dict(os.environ, PLAIN_GIT | {"PATH": os.pathsep.join(folders)}))
        self.checkout = Path(scratch) / AWKWARD
        self.checkout.mkdir(parents=True)
        shutil.copy(ROOT / ".gitattributes", self.checkout)
        (self.checkout / ".gitignore").write_text(".venv\n.gitconfig\n", encoding="utf-8")
        self.write(LINES)
        commit_all(self.checkout)
        self.lend_python()
        self.install()

    @staticmethod
    def has_nbdev(folder: str) -> bool:
        return bool(shutil.which("nbdev-merge", path=folder))

    def lend_python(self) -> None:
        python = self.checkout / ".venv" / "bin" / "python"
        python.parent.mkdir(parents=True)
        script = f'#!/bin/sh\nexec "{Path(sys.executable).as_posix()}" "$@"\n'
        python.write_text(script, encoding="utf-8", newline="\n")
        python.chmod(0o755)

    def install(self) -> None:
        with redirect_stdout(StringIO()):
            git_hooks.install(self.checkout)

    def write(self, sources: list[str], printed: str = "") -> None:
        (self.checkout / "a b.ipynb").write_text(notebook(sources, printed), encoding="utf-8", newline="\n")

    def text(self) -> str:
        return (self.checkout / "a b.ipynb").read_text(encoding="utf-8")

    def sources(self) -> list[str]:
        return ["".join(cell["source"]) for cell in json.loads(self.text())["cells"]]

    def combine(self, how: str, ours: list[str], theirs: list[str], printed: tuple[str, str] = ("", "")) -> int:
        """Edit the notebook on two branches, and give the exit status of `git merge` or `git rebase`."""
        git(self.checkout, "switch", "--quiet", "--create", "other")
        self.write(theirs, printed[1])
        commit_all(self.checkout, "Their edit")
        git(self.checkout, "switch", "--quiet", "main")
        self.write(ours, printed[0])
        commit_all(self.checkout, "Mend Stirling's bound")
        return subprocess.run(["git", how, "other"], cwd=self.checkout, capture_output=True).returncode

    def test_diff_shows_the_cell(self) -> None:
        self.write(["a = 1", "b = 5", "c = 3"])
        self.assertIn("## modified id1:", git(self.checkout, "diff"))

    def test_diff_does_not_hide_a_changed_output(self) -> None:
        self.write(LINES, "another result")
        self.assertIn("only the outputs or the metadata differ", git(self.checkout, "diff"))

    def test_diff_shows_the_end_of_a_long_line(self) -> None:
        self.write(["word " * 60 + "old"])
        commit_all(self.checkout)
        self.write(["word " * 60 + "new"])
        self.assertIn("[-old-]{+new+}", git(self.checkout, "diff"))

    def test_diff_names_a_renamed_notebook(self) -> None:
        git(self.checkout, "mv", "a b.ipynb", "c.ipynb")
        said = git(self.checkout, "diff", "--cached")
        self.assertIn("a b.ipynb is renamed to c.ipynb", said)
        self.assertNotIn("differ", said)

    def test_clean_merge_keeps_both_edits(self) -> None:
        self.assertEqual(self.combine("merge", ["a = 9", "b = 2", "c = 3"], ["a = 1", "b = 2", "c = 9"]), 0)
        self.assertEqual(self.sources(), ["a = 9", "b = 2", "c = 9"])

    def test_rebase_keeps_both_edits_if_a_message_has_an_apostrophe(self) -> None:
        self.assertEqual(self.combine("rebase", ["a = 9", "b = 2", "c = 3"], ["a = 1", "b = 2", "c = 9"]), 0)
        self.assertEqual(self.sources(), ["a = 9", "b = 2", "c = 9"])

    def test_conflict_is_marked_in_a_notebook_that_opens(self) -> None:
        git(self.checkout, "config", "merge.conflictStyle", "diff3")
        self.assertEqual(self.combine("merge", ["a = 1", "b = 7", "c = 3"], ["a = 1", "b = 8", "c = 3"]), 1)
        self.assertEqual(self.sources()[1:-1], ["`<<<<<<< ours`", "b = 7", "`=======`", "b = 8", "`>>>>>>> theirs`"])
        self.assertIn("a b.ipynb", git(self.checkout, "diff"))

    def test_conflict_between_outputs_alone_is_settled(self) -> None:
        self.assertEqual(self.combine("merge", LINES, ["a = 9", "b = 2", "c = 3"], ("our run", "their run")), 0)
        self.assertEqual(self.sources(), ["a = 9", "b = 2", "c = 3"])
        self.assertIn("our run", self.text())

    def test_they_work_after_a_move(self) -> None:
        self.checkout = self.checkout.rename(self.checkout.with_name("moved"))
        self.test_diff_shows_the_cell()

    def test_without_venv_notebooks_are_plain_text(self) -> None:
        shutil.rmtree(self.checkout / ".venv")
        self.assertEqual(self.combine("merge", ["a = 1", "b = 7", "c = 3"], ["a = 9", "b = 8", "c = 3"]), 1)
        for words in ["a = 9", "<<<<<<< ours", "b = 7", "b = 8"]:
            self.assertIn(words, self.text())
        self.assertIn('-    "a = 1"', git(self.checkout, "diff", "HEAD~", "other"))

    def test_they_replace_the_hooks_of_nbdev(self) -> None:
        home = str(self.checkout.parent)  # nbdev also writes Jupyter's settings, which must not be the reader's
        variables = os.environ | {"HOME": home, "USERPROFILE": home, "PYTHONUTF8": "1"}
        subprocess.run([TOOLS / "nbdev-install-hooks"], cwd=self.checkout, env=variables, capture_output=True)
        self.assertTrue((self.checkout / ".git/hooks/post-merge").exists())
        self.install()
        self.assertFalse((self.checkout / ".git/hooks/post-merge").exists())
        self.test_clean_merge_keeps_both_edits()
