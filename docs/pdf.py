"""Join the paper's chapters into one notebook, without library code, checks or exercises, and print it with Typst."""

import ast
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from fastcore.nbio import NbCell, mk_cell, new_nb, write_nb
from nbdev.config import get_config
from nbdev.process import NBProcessor

from docs.live.cells import directives
from docs.pages import (
    fold_of,
    is_exported,
    is_shown,
    markdown,
    numbered,
    only_imports,
    plain,
    with_options,
)
from docs.reports import for_print, report_in

NBS = get_config().nbs_path
CONTENTS = "tour [1-4]_*/index [1-4]_*/[0-9]* reference/index reference/0[234]_*"
ABOUT_CODE = ("07_agreement.ipynb", "01_prover.ipynb", "20_template.ipynb")
LEFT_OUT = ("Checks", "Things to try", "The proof in SymPy")
WIDTH = 595  # of the text, in pixels
FRONT = """---
title: shredlit
subtitle: An unofficial edition of a paper on shredded random matrices
abstract: >-
  This is not the paper. That is “An Algorithm to Recover Shredded Random Matrices” by Atamanchuk, Devroye and Vicenzo,
  who had no part in this text. The edition restates their paper in its own words, corrects one theorem and adds four,
  which language models wrote and no mathematician has refereed. Cite the paper for its results, and shredlit for the
  rest. The site and the notebooks also have the code, the machine's proofs of the steps of algebra, the exercises,
  a fast solver and the experiments.
filters: [statements.lua]
bibliography: references.bib
citeproc: true
syntax-highlighting: idiomatic
format:
  typst:
    papersize: a4
    margin: {x: 2.6cm, y: 2.6cm}
    fontsize: 10.5pt
    toc: true
    toc-depth: 2
    include-in-header: {text: "#show outline: set text(size: 8pt)"}
    include-before-body: print.typ
---"""


def label(notebook: Path) -> str:
    return "chapter-" + re.sub(r"[\W_]", "-", os.path.relpath(notebook.with_suffix(""), NBS))


def printed(text: str, notebook: Path) -> str:
    """Markdown whose links stay inside the PDF. statements.lua takes the first of a link's anchors that exists."""

    def inward(link: re.Match[str]) -> str:
        return f"]({link[2] or ''}#{label(notebook.parent / link[1] if link[1] else notebook)})"

    text = re.sub(r"\]\((?=[\w.#])([\w./-]+\.ipynb)?(#[^\s)]+)?\)", inward, text)
    text = re.sub(r'<a id="([\w-]+)"></a>', r"[]{#\1}", text)
    return re.sub(r"(?m)^(##+ .*)", r"#\1", text.replace("<br>", "`#linebreak()`{=typst}"))


def outputs(cell: NbCell, notebook: Path) -> Iterator[dict]:
    for output in cell.outputs:
        if report := report_in(output):
            output["data"] = {"text/markdown": for_print(report)}
        data = output.get("data", {})
        if "text/markdown" in data:
            data["text/markdown"] = printed("".join(data["text/markdown"]), notebook)
        size = output.get("metadata", {}).get("image/png", {})
        if size:
            shrink = min(0.76, WIDTH / size["width"])
            size.update(width=round(size["width"] * shrink), height=round(size["height"] * shrink))
        if "<table" not in "".join(data.get("text/html", "<table")):
            del data["text/html"]
        yield output


def headings_after(headings: dict[int, str], text: str) -> dict[int, str]:
    """The heading of each level that is in force, once `text` has begun."""
    found = re.match(r"(##+) (.*)", text)
    if not found:
        return headings
    level = len(found[1])
    return {other: title for other, title in headings.items() if other < level} | {level: found[2]}


def is_left_out(headings: dict[int, str]) -> bool:
    return any(title.startswith(LEFT_OUT) for title in headings.values())


def without_assertions(code: str) -> str:
    """They are the chapter's tests, and say nothing on paper."""
    tests = [node for node in ast.parse(code).body if isinstance(node, ast.Assert)]
    left_out = {number for test in tests for number in range(test.lineno, test.end_lineno + 1)}
    return "\n".join(line for number, line in enumerate(code.splitlines(), 1) if number not in left_out)


def chapter(notebook: Path) -> Iterator[NbCell]:
    first, *cells = NBProcessor(notebook, rm_directives="quarto").nb.cells
    if notebook.parent != NBS and any("widget" in directives(cell) for cell in cells):  # the chapter is the widget
        return
    title, _, summary = first.source.partition("\n\n> ")
    is_part = notebook.stem == "index" or notebook.parent == NBS
    yield markdown(f"{'#' * (not is_part)}# {numbered(title.removeprefix('# '), notebook)} {{#{label(notebook)}}}")
    if cells:
        yield markdown(f"`#block(sticky: true)[`{{=typst}}*{summary}*`]`{{=typst}}")
    headings: dict[int, str] = {}
    for cell in filter(is_shown, cells):
        if cell.cell_type == "markdown":
            for part in re.split(r"(?m)^(?=##+ )", cell.source):
                headings = headings_after(headings, part)
                if not (is_left_out(headings) or part.startswith("**Solution.**")):
                    yield markdown(printed(plain(part), notebook))
        elif not (is_left_out(headings) or only_imports(cell) or directives(cell).keys() & {"solution", "widget"}):
            hidden = fold_of(cell) or is_exported(cell) or directives(cell).get("echo") == "false"
            hidden = hidden or any(map(report_in, cell.outputs))
            cell.source = without_assertions(cell.source)
            cell.outputs = list(outputs(cell, notebook))
            yield with_options(cell, {"echo": not hidden})


def main() -> str | None:
    found = {path for pattern in CONTENTS.split() for path in NBS.glob(f"{pattern}.ipynb")}
    found = {path for path in found if path.name not in ABOUT_CODE}
    notebooks = sorted(found, key=lambda path: (path.parent.parts, path.stem != "index", path.name))
    cells = [mk_cell(FRONT, "raw"), *(cell for notebook in notebooks for cell in chapter(notebook))]
    for number, cell in enumerate(cells):
        cell["id"] = f"cell-{number}"
    kernel = {"kernelspec": {"display_name": "python3", "language": "python", "name": "python3"}}
    with tempfile.TemporaryDirectory() as scratch:
        write_nb(new_nb(cells, meta=kernel), Path(scratch, "shredlit.ipynb"))
        for name in ["_extensions/book/statements.lua", "_extensions/book/print.typ", "references.bib"]:
            shutil.copy(NBS / name, scratch)
        done = subprocess.run(
            ["quarto", "render", "shredlit.ipynb"], cwd=scratch, capture_output=True, encoding="utf-8"
        )
        if done.returncode:
            return f"The PDF was not made:\n{done.stderr}"
        shutil.copy(Path(scratch, "shredlit.pdf"), NBS)
    return None


if __name__ == "__main__":
    sys.exit(main())
