"""Give the notebooks what JupyterLab needs to show them as the site does: collapsed cells, and targets for links."""

import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

NBS = Path(__file__).resolve().parent.parent / "nbs"
KINDS = "Theorem|Lemma|Proposition|Corollary|Claim|Conjecture|Invariant|Definition|Algorithm|Erratum|Example|Remark"
STATEMENT = re.compile(rf"(?m)^> \*\*({KINDS}) ([A-Z]′|[A-Z]?\d+\b|[A-Z]\b).*?\*\*")
ANCHOR = re.compile(r'<b id="[\w-]+"></b>')  # docs/pages.py takes these out, as the site makes its own


def anchor(kind: str, number: str) -> str:
    """The same name as statements.lua gives on the site."""
    name = f"{kind}-{number}".lower().replace("′", "-prime").replace(".", "-")
    return f'<b id="{name}"></b>'


def with_anchors(text: str) -> str:
    """A statement's anchor follows its name. A formula's ends the last line of prose above it."""
    lines = STATEMENT.sub(lambda found: found[0] + anchor(found[1], found[2]), ANCHOR.sub("", text)).split("\n")
    prose, in_formula = None, False
    for number, line in enumerate(lines):
        if not in_formula and "$$" not in line and line.strip("> ") and not line.startswith("#"):
            prose = number
        in_formula ^= line.count("$$") % 2 == 1
        for tag in re.findall(r"\\tag\{([\w.]+)\}", line) if prose is not None else ():
            lines[prose] += anchor("equation", tag)
    return "\n".join(lines)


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


def before_saving(path: str, model: dict[str, Any], **_: Any) -> None:
    """JupyterLab's hook in `make lab`: save no counters, and no folds that were only opened or closed in reading."""
    from nbdev.clean import clean_jupyter

    clean_jupyter(path, model)
    for cell in model["content"]["cells"] if model["type"] == "notebook" else ():
        refold(cell)


def changes() -> Iterator[tuple[Path, str]]:
    """Each notebook that is out of date, with its new content."""
    for path in sorted(NBS.rglob("[!_.]*.ipynb")):
        notebook = json.loads(before := path.read_text(encoding="utf-8"))
        for cell in notebook["cells"]:
            text = "".join(cell["source"])
            if cell["cell_type"] == "markdown" and path.parent.name[0].isdigit():
                # A collapsed cell still shows its first line, so a solution begins on the second.
                text = re.sub(r"^\*\*Solution\.\*\* +", "**Solution.**\n", with_anchors(text))
                cell["source"] = text.splitlines(keepends=True)
            refold(cell)
        if notebook != json.loads(before) and ".ipynb_checkpoints" not in path.parts:
            yield path, json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False) + "\n"


if __name__ == "__main__":
    if "--check" in sys.argv:
        stale = ", ".join(path.relative_to(NBS).as_posix() for path, _ in changes())
        sys.exit(f"Run `make folds` for these: {stale}" if stale else 0)
    for path, content in list(changes()):
        path.write_text(content, encoding="utf-8", newline="\n")
