"""What a page with live cells tells the reader's browser about its notebook."""

import json
import re

from fastcore.nbio import NbCell

UNSEARCHED, SEARCHED = "\N{INVISIBLE SEPARATOR}", "\N{INVISIBLE PLUS}"  # search.js leaves out what lies between
DIRECTIVES = re.compile(r"\A(#\|.*\n?)*")
NOTE = (
    "Code with a **Run** button runs in your browser, and you can change it. Nothing is downloaded until you "
    "press one. Most other cells need libraries that a browser lacks; "
    "[run them in JupyterLab]({top}index.ipynb#Get-started)."
)


def directives(cell: NbCell) -> dict[str, str]:
    return getattr(cell, "directives_", {})


def is_live(cell: NbCell) -> bool:
    return cell.cell_type == "code" and "live" in directives(cell)


def page_data(cells: list[NbCell]) -> dict:
    """Each cell of code, for docs/live/browser/session.py. Those that are not live still supply their imports."""
    modules = [directives(cell)["default_exp"] for cell in cells if "default_exp" in directives(cell)]
    return {
        "module": f"shredlit.{modules[0]}" if modules else "",
        "cells": [
            {
                "id": cell.id,
                "source": DIRECTIVES.sub("", cell.source),
                "is_live": is_live(cell),
                "is_exported": "export" in directives(cell),
            }
            for cell in cells
            if cell.cell_type == "code"
        ],
    }


def opening(cells: list[NbCell], depth: int) -> str:
    """Markdown for the top of a page that lies `depth` folders deep: a note for the reader, the data and the script."""
    data = json.dumps(page_data(cells)).replace("<", "\\u003c")  # so that no text can end the script element
    note = f"::: {{.live-note}}\n{UNSEARCHED}{NOTE.format(top='../' * depth)}{SEARCHED}\n:::"
    return f'{note}\n\n```{{=html}}\n<script type="application/json" id="live-page">{data}</script>\n```'
