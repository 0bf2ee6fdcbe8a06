"""The nbdev processors that turn a notebook into a page for Quarto. `doc_procs` in pyproject.toml lists them."""

import ast
import json
import re
from collections.abc import Iterator
from importlib.metadata import distribution
from itertools import groupby
from pathlib import Path

from fastcore.nbio import NbCell, mk_cell
from nbdev.config import get_config, nbpath2html
from nbdev.frontmatter import FrontmatterProc
from nbdev.process import Processor
from nbdev.processors import exec_show_docs

from docs.lab import CAPTION_MARK
from docs.live.cells import SEARCHED, UNSEARCHED, directives, is_live, opening
from docs.reports import for_the_site, is_proof, report_in

SOLUTION = f'<details class="solution"><summary>{UNSEARCHED}Solution</summary>'
END_OF_SOLUTION = f"<div hidden>{SEARCHED}</div></details>"
FOLD = '<details class="code-fold folded"><summary>{}</summary>'


def markdown(text: str) -> NbCell:
    return mk_cell(text, "markdown")


def plain(text: str) -> str:
    """Markdown whose links name a statement's anchor, where `make folds` has them name its cell for JupyterLab."""
    return text.replace(".ipynb#cell-id=", ".ipynb#")


def numbered(title: str, notebook: Path) -> str:
    """The title of a part or a chapter with its number, which comes from the folder's name and the place in it."""
    if not (part := re.match(r"\d+", notebook.parent.name)) or notebook.parent.parent.name != "nbs":
        return title
    chapters = sorted(path.name for path in notebook.parent.glob("[0-9]*.ipynb"))
    place = f".{chapters.index(notebook.name) + 1}" if notebook.name in chapters else ""
    return f"{part[0]}{place}\N{EN SPACE}{title}" if place or notebook.stem == "index" else title


def is_shown(cell: NbCell) -> bool:
    if cell.source.startswith(CAPTION_MARK):  # Quarto writes the caption itself
        return False
    return "hide" not in directives(cell) and not ("default_exp" in directives(cell) and not cell.parsed_())


def is_exported(cell: NbCell) -> bool:
    return not directives(cell).keys().isdisjoint({"export", "exports", "exporti"})


def only_imports(cell: NbCell) -> bool:
    def is_preamble(node: ast.stmt) -> bool:
        if isinstance(node, ast.If):
            return all(map(is_preamble, node.body + node.orelse))
        return isinstance(node, ast.Import | ast.ImportFrom) or ast.unparse(node) == "use_style()"

    return bool(tree := cell.parsed_()) and all(map(is_preamble, tree))


def is_figure(output: dict) -> bool:
    return any(kind.startswith("image/") for kind in output.get("data", {}))


def is_progress_bar(output: dict) -> bool:
    as_text = output.get("name") == "stderr" and re.match(r"\s*\d+%\|", "".join(output["text"]))
    return bool(as_text) or "application/vnd.jupyter.widget-view+json" in output.get("data", {})


def fold_of(cell: NbCell) -> str | None:
    """The title under which a cell's code is folded, because its output speaks for it; None if the code is shown."""
    if directives(cell).get("code-fold") in ("false", "show"):
        return None
    reports = [report for report in map(report_in, cell.outputs) if report]
    if reports and not any(map(is_proof, reports)):
        return "Code of the check"
    draws = not is_exported(cell) and "plt.show()" in cell.source
    return "Code" if draws or "code-fold" in directives(cell) else None


def shown(output: dict) -> dict:
    """HTML goes to Quarto inside Markdown. Given as such, it would make the page load scripts from other hosts."""
    if report := report_in(output):
        text = for_the_site(report)
    elif markup := output.get("data", {}).get("text/html"):
        text = f"```{{=html}}\n{''.join(markup)}\n```"
    else:
        return output
    return {"output_type": "display_data", "data": {"text/markdown": text}, "metadata": {}}


def with_options(cell: NbCell, options: dict[str, object]) -> NbCell:
    """The cell with these of Quarto's options, in place of any that it had under the same names."""
    kept = (line for line in cell.source.splitlines() if not line.startswith(tuple(f"#| {k}:" for k in options)))
    cell.source = "\n".join([*(f"#| {key}: {json.dumps(value)}" for key, value in options.items()), *kept])
    return cell


def anchors(cell: NbCell) -> str:
    """A target for each name that the cell defines, for the API reference to link to."""
    nodes = cell.parsed_() or []
    names = [node.name for node in nodes if isinstance(node, ast.FunctionDef | ast.ClassDef)]
    return "".join(f'<span id="def-{name.lower()}"></span>' for name in dict.fromkeys(names))


def check_address(notebook: Path) -> None:
    """A page's address is its notebook's name without the number, so two names can lead to one address."""
    page = nbpath2html(notebook)
    rivals = [other.name for other in sorted(notebook.parent.glob("[!_]*.ipynb")) if nbpath2html(other) == page]
    if len(rivals) > 1:
        raise ValueError(f"{' and '.join(rivals)} in {notebook.parent} would both become {page.name}; rename one")


class Opening(FrontmatterProc):
    """Take the title and summary as nbdev does, but keep any prose after them, and note what page.lua needs."""

    def begin(self) -> None:
        super().begin()
        check_address(Path(self.nb.path_))
        first = self.nb.cells[0] if self.nb.cells else markdown("")
        if head := re.match(r"(# .*)\n*((?:>.*\n?)*)", first.source if first.cell_type == "markdown" else ""):
            summary, prose = (
                " ".join(head[2].replace(">", "", 1).split("\n>")).strip(),
                first.source[head.end() :],
            )
            title = numbered(head[1].removeprefix("# "), Path(self.nb.path_).resolve())
            first.source = f"# {title}" + f"\n\n> {summary}" * bool(summary)
            self.nb.cells[1:1] = [markdown(prose)] * bool(prose.strip())
        path = Path(self.nb.path_).resolve().relative_to(get_config().nbs_path)
        has_live_cells = any(map(is_live, self.nb.cells))
        if has_live_cells:
            self.nb.cells.insert(1, markdown(opening(self.nb.cells, depth=len(path.parts) - 1)))
        for cell in self.nb.cells:
            cell.source = plain(cell.source) if cell.cell_type == "markdown" else cell.source
        if number := re.match(r"\d+", path.parent.name if path.stem == "index" else path.stem):
            self.fm["order"] = int(number[0])
        module = next(filter(None, (directives(cell).get("default_exp") for cell in self.nb.cells)), None)
        self.fm["book-page"] = {
            "notebook": path.as_posix(),
            "module": f"shredlit.{module}" if module else "",
            "live": "yes" if has_live_cells else "",
        }
        folders = {"nbs": get_config().nbs_path} | {
            key: distribution(package).locate_file(folder)
            for key, package, folder in [
                ("mathjax", "django-static-mathjax", "mathjax/static/mathjax"),
                ("font", "fontpkg-source-serif-4", "fontpkg_source_serif_4"),
            ]
        }
        self.fm["book-page"] |= {key: f"`{Path(str(folder)).as_posix()}`" for key, folder in folders.items()}


class ShowDocs(exec_show_docs):
    """Run a notebook's imports and exports only if it has a `show_doc` or `#| exec_doc` cell that needs them."""

    def begin(self) -> None:
        code = (cell for cell in self.nb.cells if cell.cell_type == "code")
        self.nb.has_docs_ = any("show_doc(" in cell.source or "exec_doc" in directives(cell) for cell in code)
        if self.nb.has_docs_:
            super().begin()

    def end(self) -> None:
        """No page keeps the state of a widget."""


class Literate(Processor):
    """Keep the exported code on the page, and fold solutions, tests at points, imports and the code that draws."""

    def begin(self) -> None:
        pieces = [piece for cell in self.nb.cells if is_shown(cell) for piece in self.pieces(cell)]
        self.nb.cells = []
        for fold, neighbours in groupby(pieces, lambda piece: piece[0]):
            cells = [cell for _, cell in neighbours]
            end = END_OF_SOLUTION if fold == SOLUTION else "</details>"
            self.nb.cells += [markdown(fold), *cells, markdown(end)] if fold else cells

    def pieces(self, cell: NbCell) -> Iterator[tuple[str | None, NbCell]]:
        """What stands on the page for a cell, each piece with the fold that it shares with its neighbours, if any."""
        if cell.cell_type == "markdown" and cell.source.startswith("**Solution.**"):
            yield SOLUTION, markdown(cell.source.removeprefix("**Solution.**").lstrip())
        elif cell.cell_type != "code":
            yield None, cell
        elif name := directives(cell).get("widget"):  # NAME.js and NAME.css stand in for it
            home = f'<div id="{Path(name).name}"{" data-small" * ("/" in name)}></div>'  # small, away from its chapter
            tags = f'<link rel="stylesheet" href="{name}.css">{home}<script src="{name}.js"></script>'
            yield None, markdown(f"```{{=html}}\n{tags}\n```")
        elif directives(cell).get("output") == "asis" and directives(cell).get("echo") == "false":
            texts = ("".join(o.get("data", {}).get("text/markdown") or o.get("text", "")) for o in cell.outputs)
            yield from ((None, markdown(text)) for text in texts)  # so that its headings join the page's own
        elif only_imports(cell) and directives(cell).get("echo") != "false":
            yield FOLD.format("Imports"), cell
        elif "solution" in directives(cell):
            yield SOLUTION, self.code(cell, fold=None)
        else:
            shared = FOLD.format("Code") if fold_of(cell) and not cell.outputs else None
            if is_exported(cell) and anchors(cell):
                yield shared, markdown(anchors(cell))
            yield shared, self.code(cell, None if shared else fold_of(cell))

    def code(self, cell: NbCell, fold: str | None) -> NbCell:
        options: dict[str, object] = {"code-fold": bool(fold) or "show", "code-summary": fold or "Code"}
        classes = ["folded" if fold else "unfolded"]
        if is_exported(cell):
            classes.append("export")
        if is_live(cell):
            classes += ["live", f"live-{cell.id}"]
        options["classes"] = classes
        if "fig-alt" not in directives(cell) and any(map(is_figure, cell.outputs)):
            options["fig-alt"] = directives(cell).get("fig-cap", "A figure drawn by the code above.").strip("\"'")
        cell.outputs = [shown(output) for output in cell.outputs if not is_progress_bar(output)]
        return with_options(cell, options)
