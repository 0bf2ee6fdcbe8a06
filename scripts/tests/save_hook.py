"""What the hook of `make lab` keeps and what it takes back. The browser test tries it in JupyterLab itself."""

import base64
import io
import json
import shutil
import tempfile
import unittest
from pathlib import Path
from typing import Any

from PIL import Image

from docs.save_hook import WIDGET, before_saving
from scripts.tests.project_files import ROOT

Output = dict[str, Any]


def printed(text: str, stream: str = "stdout") -> Output:
    return {"output_type": "stream", "name": stream, "text": text}


def displayed(forms: dict[str, Any]) -> Output:
    return {"output_type": "display_data", "data": forms, "metadata": {}}


def picture(corner: int) -> Output:
    """A black square with one pixel of this brightness."""
    image, file = Image.new("L", (20, 20)), io.BytesIO()
    image.putpixel((0, 0), corner)
    image.save(file, "PNG")
    return displayed({"image/png": base64.b64encode(file.getvalue()).decode()})


def table(html: str, text: str) -> Output:
    return displayed({"text/html": html, "text/plain": text})


BAR = displayed({WIDGET: {"model_id": "3f2a"}, "text/plain": "  0%|"})

# The stored outputs, and those of a new run.
UNCHANGED = {
    "text that comes in pieces": ([printed("a\nb\n")], [printed("a\n"), printed("b\n")]),
    "a widget or a progress bar": ([printed("a\n")], [BAR, printed("a\n")]),
    "the blanks that rub out a progress bar": ([printed("a\n")], [printed(" " * 46, "stderr"), printed("a\n")]),
    "a table whose plain text is narrower": ([table("<td>1", "1 2 3")], [table("<td>1", "1 ...")]),
    "a figure that is rounded otherwise": ([picture(100)], [picture(101)]),
}
CHANGED = {
    "other text": ([printed("a\n")], [printed("b\n")]),
    "another value": ([displayed({"text/plain": "1"})], [displayed({"text/plain": "2"})]),
    "another table": ([table("<td>1", "...")], [table("<td>2", "...")]),
    "a figure with one more dot": ([picture(0)], [picture(255)]),
    "a warning": ([printed("a\n")], [printed("Take care.\n", "stderr"), printed("a\n")]),
    "a first run": ([], [printed("a\n")]),
    "cleared outputs": ([printed("a\n")], []),
}


def notebook(outputs: list[Output]) -> dict[str, Any]:
    cell = {"cell_type": "code", "id": "one", "execution_count": None, "metadata": {}, "source": "", "outputs": outputs}
    return {"cells": [cell], "metadata": {}, "nbformat": 4, "nbformat_minor": 5}


class Saving(unittest.TestCase):
    def setUp(self) -> None:
        self.root_dir = self.enterContext(tempfile.TemporaryDirectory())  # this object stands in for Jupyter's manager

    def saved(self, name: str, content: dict[str, Any]) -> dict[str, Any]:
        model = {"type": "notebook", "content": json.loads(json.dumps(content))}
        before_saving(path=name, model=model, contents_manager=self)
        return model["content"]

    def outputs_saved(self, stored: list[Output], fresh: list[Output]) -> list[Output]:
        Path(self.root_dir, "a.ipynb").write_text(json.dumps(notebook(stored)), encoding="utf-8")
        return self.saved("a.ipynb", notebook(fresh))["cells"][0]["outputs"]

    def test_outputs_that_look_the_same_stay_as_stored(self) -> None:
        for name, (stored, fresh) in UNCHANGED.items():
            with self.subTest(name):
                self.assertEqual(self.outputs_saved(stored, fresh), stored)

    def test_outputs_that_differ_are_saved(self) -> None:
        for name, (stored, fresh) in CHANGED.items():
            with self.subTest(name):
                self.assertEqual(self.outputs_saved(stored, fresh), fresh)

    def test_a_new_or_damaged_file_is_no_obstacle(self) -> None:
        Path(self.root_dir, "damaged.ipynb").write_text("<<<<<<< ours", encoding="utf-8")
        for name in ["new.ipynb", "damaged.ipynb"]:
            self.assertEqual(self.saved(name, notebook([printed("a")])), notebook([printed("a")]))

    def test_reading_a_chapter_leaves_no_trace(self) -> None:
        file = Path(shutil.copy(ROOT / "nbs/3_proofs/05_lemma_6.ipynb", self.root_dir))
        stored, read = (json.loads(file.read_text(encoding="utf-8")) for _ in range(2))
        read["metadata"] |= {"language_info": {"version": "3.13"}, "widgets": {}}
        for cell in read["cells"]:
            cell["metadata"] = {"editable": True}  # and no longer folded
            if cell["cell_type"] == "code":
                cell["execution_count"] = 7
        self.assertEqual(self.saved(file.name, read), stored)
        self.assertEqual(list(Path(self.root_dir).iterdir()), [file])
