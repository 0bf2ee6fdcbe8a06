"""A docstring in NumPy's style as Markdown, with its parameters in a table and links to the chapters that it names."""

import json
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

NOTEBOOKS = Path(__file__).resolve().parent.parent / "nbs"
HEADING = re.compile(r"^(\w+)\n-{3,}\n", re.M)
CHAPTER = re.compile(r'(?<=chapter)\s+"([^"]+)"')
CODE_OR_SIGN = re.compile(r"(`[^`]*`)|([*<_\[$^~@])")
CODE_OR_QUOTE = re.compile(r'(`[^`]*`)|(")')  # an escaped quote stays straight, so that a value can be copied


class Item(NamedTuple):
    """A parameter, an attribute, a returned value or an error."""

    name: str
    kind: str
    meaning: str


def sections(docstring: str) -> dict[str, str]:
    """The text under each heading. That before the first is under "Summary"."""
    summary, *rest = HEADING.split(docstring)
    return {"Summary": summary.strip()} | {heading: text.strip() for heading, text in zip(rest[::2], rest[1::2])}


def items(section: str) -> list[Item]:
    """Each item is a line `name : kind`, or only a name, and an indented meaning below it."""
    found = []
    for block in re.split(r"\n(?=\S)", section) if section else []:
        head, _, meaning = block.partition("\n")
        name, _, kind = head.partition(" : ")
        found.append(Item(name, kind, " ".join(meaning.split())))
    return found


def escaped(text: str, pattern: re.Pattern[str]) -> str:
    """Keep what the pattern's first group matches, and put a backslash before what its second matches."""
    return pattern.sub(lambda match: match[1] or f"\\{match[2]}", text)


def prose(text: str | None) -> str:
    """Text as Markdown. Outside backticks, signs such as * and < stand for themselves."""
    return escaped(text or "", CODE_OR_SIGN)


def table(head: list[str], rows: list[list[str]]) -> str:
    lines = []
    for row in [head, ["---"] * len(head), *rows]:
        cells = [" ".join(cell.split()).replace("|", "\\|") for cell in row]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


@cache
def chapters() -> dict[str, str]:
    """The link to each chapter, by its title."""
    links = {}
    for path in sorted(NOTEBOOKS.glob("*/[0-9]*.ipynb")):
        first_cell = json.loads(path.read_text(encoding="utf-8"))["cells"][0]
        title = "".join(first_cell["source"]).partition("\n")[0].removeprefix("# ")
        links[title] = f"../{path.relative_to(NOTEBOOKS).as_posix()}"
    return links


def chapter_link(match: re.Match[str]) -> str:
    title = " ".join(match[1].split())
    if title not in chapters():
        raise ValueError(f"a docstring names the chapter {title!r}, but no chapter has that title")
    return f" [{title}]({chapters()[title]})"


def item_table(heading: str, section: str) -> str:
    rows = []
    for name, kind, meaning in items(section):
        opening = f"*{prose(kind)}.* " if kind else ""
        rows.append([f"`{name}`", escaped(opening + prose(meaning), CODE_OR_QUOTE)])
    return table([heading, "Meaning"], rows)


def as_markdown(docstring: str) -> str:
    blocks = []
    for heading, text in sections(docstring).items():
        if heading in ("Summary", "Notes"):
            blocks.append(CHAPTER.sub(chapter_link, prose(text)))
        elif heading == "Examples":
            blocks.append(f"```python\n{text}\n```")
        else:
            blocks.append(item_table(heading, text))
    return "\n\n".join(blocks)
