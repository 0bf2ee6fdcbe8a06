"""Give the notebooks what JupyterLab needs to show them as the site does: folds, captions, and targets for links."""

import json
import re
import sys
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any
from zlib import crc32

NBS = Path(__file__).resolve().parent.parent / "nbs"
KINDS = "Theorem|Lemma|Proposition|Corollary|Claim|Conjecture|Invariant|Definition|Algorithm|Erratum|Example|Remark"
STATEMENT = re.compile(rf"(?m)^> \*\*({KINDS}) ([A-Z]′|[A-Z]?\d+\b|[A-Z]\b)")
NAME = rf"(?:{KINDS.lower()})-[a-z]?\d*(?:-prime)?"
LINK = re.compile(rf"(?<=\.ipynb#)(?={NAME}\))")
CAPTION = re.compile(r"(?m)^#\| fig-cap: (.+)$")
CAPTION_MARK = "<!-- `make folds` copies this from the fig-cap of the cell above. Change it there. -->"


def with_captions(cells: list[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    """JupyterLab and GitHub know nothing of `fig-cap`, so each figure is followed by a cell that repeats it."""
    for cell in cells:
        text = "".join(cell["source"])
        if text.startswith(CAPTION_MARK):
            continue
        yield cell
        found = CAPTION.search(text)
        if cell["cell_type"] == "code" and found and "#| solution" not in text:
            caption = found[1].strip().removeprefix('"').removesuffix('"').replace("\\\\", "\\")
            source = [f"{CAPTION_MARK}\n", "\n", f"**Figure.** {caption}"]
            name = f"caption-{crc32(cell.get('id', text).encode()):08x}"
            yield {"cell_type": "markdown", "id": name, "metadata": {}, "source": source}


def by_statement(cell: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Cut a cell so that each statement opens one, whose id is the statement's anchor on the site.

    A cell's id is the only target that JupyterLab finds in a notebook that it has yet to draw.
    """
    text = "".join(cell["source"])
    starts = sorted({0, *(found.start() for found in STATEMENT.finditer(text))})
    for start, end in pairwise([*starts, None]):
        if found := STATEMENT.match(text, start):
            name = f"{found[1]}-{found[2]}".lower().replace("′", "-prime")
        else:
            name = cell.get("id", "")
            name = name if name and not re.fullmatch(NAME, name) else f"{crc32(text.encode()):08x}"
        part = text[start:end].rstrip("\n") if end else text[start:]
        yield cell | {"id": name, "source": part.splitlines(keepends=True)}


def _folding(text: str) -> dict[str, Any]:
    """The metadata that collapses a cell. A solution's outputs would give it away too."""
    directives = re.match(r"(#\|.*\n)*", text)[0]
    if re.search(r"(?m)^#\| solution$", directives):
        return {"collapsed": True, "jupyter": {"outputs_hidden": True, "source_hidden": True}}
    plumbing = re.search(r"(?m)^#\| (hide|code-fold: true|echo: false|label: fig-.*)$", directives)
    hidden = text.startswith("**Solution.**") or (plumbing and "code-fold: false" not in directives)
    return {"jupyter": {"source_hidden": True}} if hidden else {}


def refold(cell: dict[str, Any]) -> None:
    kept = {key: value for key, value in cell["metadata"].items() if key not in ("jupyter", "collapsed")}
    cell["metadata"] = kept | _folding("".join(cell["source"]))


def changes() -> Iterator[tuple[Path, str]]:
    """Each notebook that is out of date, with its new content."""
    for path in sorted(NBS.rglob("[!_.]*.ipynb")):
        notebook = json.loads(before := path.read_text(encoding="utf-8"))
        cells, notebook["cells"] = notebook["cells"], []
        for cell in with_captions(cells):
            if is_prose := cell["cell_type"] == "markdown":
                # A collapsed cell still shows its first line, so a solution begins on the second.
                text = re.sub(r"^\*\*Solution\.\*\* +", "**Solution.**\n", "".join(cell["source"]))
                cell["source"] = LINK.sub("cell-id=", text).splitlines(keepends=True)
            refold(cell)
            notebook["cells"] += by_statement(cell) if is_prose and path.parent.name[0].isdigit() else [cell]
        if notebook != json.loads(before) and ".ipynb_checkpoints" not in path.parts:
            yield path, json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False) + "\n"


if __name__ == "__main__":
    if "--check" in sys.argv:
        stale = ", ".join(path.relative_to(NBS).as_posix() for path, _ in changes())
        sys.exit(f"Run `make folds` for these: {stale}" if stale else 0)
    for path, content in list(changes()):
        path.write_text(content, encoding="utf-8", newline="\n")
