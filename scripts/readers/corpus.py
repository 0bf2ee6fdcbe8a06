"""Seeded files for comparing two readers: the texts of the tests, random tables, and damaged copies of both."""

import ast
import json
import random
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

FLAGS: list[dict[str, Any]] = [
    *({name: value} for name in ("header", "labels", "bits", "totals") for value in (True, False)),
    *({"delimiter": delimiter} for delimiter in (",", ";", "tab", "space", "&", "|")),
    {"header": True, "labels": True},
    {"header": False, "labels": False},
    {"decimal": ","},
    {"decimal": "."},
    {"skip": 1},
    {"skip": 2},
    {"join": True},
    {"encoding": "cp1251"},
    {"encoding": "klingon"},
    {"max_gb": 1e-7},
    *({"part": part} for part in ("A", "a", "matrix")),  # a sheet or an array, which is no option but part of the name
]

# What may stand in a header or among the labels. Each line is one family, and a table draws on one or two.
NAMES = [
    ["a", "b", "c", "d", "e", "f"],
    ["V1", "V2", "V3", "V4", "V5", "V6"],
    ["fox", "owl", "Ann Lee", "cat", "Zoë", "Q 1"],
    ["0", "1", "2", "3", "4", "5"],
    ["1", "2", "3", "4", "5", "6"],
    ["2019", "2020", "2021", "2022", "2023", "2024"],
    ["17", "12", "40", "33", "91", "58"],
    ["0.1", "0.5", "2", "10", "50", "250"],
    ["1", "2", "1", "2", "1", "2"],
    ["1)", "2)", "3)", "4)", "5)", "6)"],
    ["5%", "25%", "50%", "75%", "95%", "100%"],
    ["No", "Yes", "Maybe", "true", "false", "NA"],
    ["Row", "Row", "Row", "Row", "Row", "Row"],
    ["id", "index", "nr", "case", "year", "species", "code", "ID", "key", "Unnamed: 0", "a\\b", "dose"],
    ["Total", "Sum", "All", "Gesamt", "Subtotal", "x"],
    ["row", "col", "value", "source", "target", "weight"],
    ["", "", "a", "", "b", ""],
    ["[0", "[1]", ">>> a", "1+2i", "'10%", "#1", "|", "───", "> 5", ">7", "·", "$5", "5 kg", "O", "'=1", '"a,b"'],
]
ENTRIES = [
    ["0", "1"],
    ["0", "1", "2", "3"],
    [str(k) for k in range(100)],
    [str(k) for k in range(100, 3000, 37)],
    ["0.5", "1.25", "-3", "2.0", "1e3", "0"],
    ["1,5", "2,25", "0,05", "3", "1,234", "1.234"],
    ["0110", "1001", "0011", "1111", "101", "11"],
    ["123", "231", "312", "120"],
    ["+", "-", "0", "+-", "-+"],
    [".", "1", "1", "2"],
    ["TRUE", "FALSE", "1/3", "1+2i", "(1+2j)", "inf"],
]
SEPARATORS = [",", ",", ",", ";", "\t", " ", "  ", " | ", ", "]
OTHER_LINES = [
    *["", "", ",,", "---", "|---|---|", "# a comment", "#7,1,0", "% 1 0 1", "sep=;", "```", "A =", "2 3", "3", "3,2"],
    *["Batch 2, final", "Source: the archive", "Exported 2024-01-05", "Row one 1 0 1", "Bob wrote:", ">>> a", ">> "],
    *["# shredlit: --header --labels", "# shredlit: --no-header --labels", "# shredlit: --header --no-labels"],
    *["   1.0e+03 *", "2×3 Matrix{Int64}:", "[2 rows x 3 columns]", "Out[3]:", "Columns 1 through 2", "..."],
]
SLIPS = [*"xO0017 ,;.-+&\\[](){}#%\"'*=>|\t\n\n", "", "", "", "  ", "1,5", "a", "id", "NA", "e5", "\xa0"]


class Case(NamedTuple):
    name: str  # the file's name, of which only the suffix matters
    content: bytes
    flags: dict[str, Any]


def texts_in(notebook: Path) -> Iterator[str]:
    """Every string in the cells that the notebook does not export."""
    for cell in json.loads(notebook.read_text(encoding="utf-8"))["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] != "code" or source.startswith("#| export"):
            continue
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                yield node.value


def samples(folders: Iterable[Path]) -> list[tuple[str, bytes]]:
    """The files in these folders, but for notebooks, which give the texts of their tests."""
    found = []
    for folder in folders:
        for path in sorted(folder.rglob("*")):
            if path.suffix == ".ipynb":
                texts = [text for text in texts_in(path) if any(map(str.isdigit, text))]
                found += [("sample", text.encode(errors="replace")) for text in texts]
            elif path.is_file() and path.stat().st_size < 50_000:
                found.append((path.name, path.read_bytes()))
    return list(dict.fromkeys(found))


def random_names(count: int, rng: random.Random) -> list[str]:
    family = rng.choice(NAMES)
    names = (family * 2)[:count] if rng.random() < 0.7 else rng.choices(family, k=count)
    if rng.random() < 0.25:
        names[rng.choice([0, -1, rng.randrange(count)])] = rng.choice(rng.choice(NAMES))
    return names


def with_totals(rows: list[list[str]]) -> list[list[str]]:
    return [*rows, [str(sum(map(int, column))) for column in zip(*rows)]]


def random_cells(rng: random.Random) -> list[list[str]]:
    """Entries, and perhaps totals, columns of names, and a header."""
    pool = rng.choice(ENTRIES[: rng.choice([3, len(ENTRIES)])])
    width = rng.randint(1, 5)
    rows = [rng.choices(pool, k=width) for _ in range(rng.randint(1, 5))]
    if all(map(str.isdigit, pool)) and rng.random() < 0.2:
        rows = with_totals(rows)
    if rng.random() < 0.3:
        rows = [list(column) for column in zip(*rows)]
    columns_of_names = rng.choice([0, 0, 1, 1, 1, 2])
    for _ in range(columns_of_names):
        place = 0 if rng.random() < 0.85 else len(rows[0])
        for row, name in zip(rows, random_names(len(rows), rng)):
            row.insert(place, name)
    for _ in range(rng.choice([0, 0, 1, 1, 1, 1, 1, 2])):
        header = random_names(max(len(rows[-1]) - columns_of_names, 1), rng)
        corners = [rng.choice(["", rng.choice(NAMES[13]), rng.choice(rng.choice(NAMES))]) for _ in range(2)]
        rows.insert(0, corners[: columns_of_names - (rng.random() < 0.15)] + header)
    return rows


def random_table(rng: random.Random) -> str:
    rows = random_cells(rng)
    if rng.random() < 0.15:
        rows = [[cell.rjust(8) for cell in row] for row in rows]
        separator = ""
    else:
        separator = rng.choice(SEPARATORS)
    lines = [separator.join(row) for row in rows]
    for _ in range(rng.choice([0, 0, 0, 1, 1, 2])):
        lines.insert(rng.choice([0, len(lines), rng.randint(0, len(lines))]), rng.choice(OTHER_LINES))
    return "\n".join(lines) + rng.choice(["\n", "\n", "\n", ""])


def damaged(content: bytes, other: bytes, rng: random.Random) -> bytes:
    """`content` with one slip, or with a line lost, doubled or added, or with a piece of `other`."""
    place = rng.randrange(len(content) + 1)
    lines = content.split(b"\n")
    k = rng.randrange(len(lines))
    start = rng.randrange(len(other) + 1)
    choices = [
        content[:place] + rng.choice(SLIPS).encode() + content[place + 1 :],
        content[:place] + rng.choice(SLIPS).encode() + content[place:],
        content[:place] + other[start : start + rng.randint(1, 20)] + content[place + rng.randint(0, 5) :],
        b"\n".join([*lines[:k], *lines[k + 1 :]]),
        b"\n".join([*lines[:k], lines[k], *lines[k:]]),
        b"\n".join([*lines[:k], rng.choice(OTHER_LINES).encode(), *lines[k:]]),
        content + b"\n" + rng.choice([content, other]),
    ]
    return rng.choices(choices, weights=[4, 4, 3, 1, 1, 2, 1])[0]


def cases(folders: Iterable[Path], count: int, seed: int) -> list[Case]:
    """Each sample with no flag and with some, and then `count` made-up files: half of them tables, half damaged."""
    rng = random.Random(seed)
    known = samples(folders)
    found = [Case(name, content, flags) for name, content in known for flags in [{}, *rng.sample(FLAGS, 3)]]
    for k in range(count):
        if k % 2:
            name, content = "table", random_table(rng).encode()
        else:
            name, content = rng.choice(known)
        for _ in range(rng.choice([0, 0, 0, 1] if k % 2 else [1, 1, 2])):
            content = damaged(content, rng.choice(known)[1], rng)
        found.append(Case(name, content, rng.choice(FLAGS) if rng.random() < 0.3 else {}))
    return found
