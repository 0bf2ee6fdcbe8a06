"""An export leaves the line ends that git expects, although on Windows nbdev writes CR LF."""

import contextlib
import os
import shutil
import sys
import tempfile
import unittest
from pathlib import Path
from unittest.mock import patch

from scripts import targets
from scripts.setup import environment
from scripts.tests.project_files import ROOT

FILES = ["pyproject.toml", "nbs/1_problem/02_model.ipynb", "shredlit/__init__.py"]


class LineEnds(unittest.TestCase):
    def test_an_export_leaves_no_carriage_return(self) -> None:
        project = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for name in FILES:
            (project / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, project / name)
        planted = project / "shredlit" / "planted.py"  # so that the test can fail on Linux too
        planted.write_bytes(b"x = 1\r\n")

        self.enterContext(patch.object(targets, "ROOT", project))
        self.enterContext(patch.object(environment, "PYTHON", Path(sys.executable)))
        self.enterContext(patch.dict(os.environ, INSTALL="no"))
        with contextlib.chdir(project):
            targets.export()

        for path in [planted, project / "shredlit/core/model.py", project / "pyproject.toml"]:
            self.assertNotIn(b"\r", path.read_bytes(), path.name)
