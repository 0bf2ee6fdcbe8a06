"""What the package that is first on the path makes of each case. It runs as a script, with pickles on its streams."""

import contextlib
import io
import os
import pickle
import re
import sys
import tempfile
import warnings
import zipfile
from pathlib import Path
from typing import Any

import shredlit
from shredlit.cli.program import main
from shredlit.formats.files import Options, Table, encode, parse

WRITTEN = ["csv", "tsv", "txt", "mtx", "alist", "npy", "npz", "xlsx", "png", "pgm", "gif"]
SAMPLED = 10  # one case in so many is also written, and given to a command


def described(table: Table) -> dict[str, Any]:
    matrix = table.matrix
    is_sparse = hasattr(matrix, "toarray")
    entries = sorted(matrix.todok().items()) if is_sparse else matrix.tolist()
    return {
        "type": f"{type(matrix).__name__} of {matrix.dtype}, {matrix.shape}",
        "entries": repr(entries),
        "labels": (table.row_labels, table.col_labels),
        "picture": (table.mode, table.tags),
        "notes": [(str(note), repr(list(note.ways))) for note in table.notes],
        "doubts": [(str(doubt), repr(list(doubt.ways))) for doubt in table.doubts],
    }


def written(table: Table, suffix: str) -> Any:
    try:
        data = encode(table, f"matrix.{suffix}", max_gb=0.01)
    except shredlit.ShredError as error:
        return str(error)
    if suffix not in ("npz", "xlsx"):
        return data
    archive = zipfile.ZipFile(io.BytesIO(data))  # which holds the time of writing, as does a workbook's description
    return {name: re.sub(rb"\d{4}-\d\d-\d\dT[\d:]+Z", b"", archive.read(name)) for name in archive.namelist()}


def command(*words: str) -> tuple[int, str, str]:
    """The exit status, the output and the messages."""
    with contextlib.redirect_stdout(io.StringIO()) as output, contextlib.redirect_stderr(io.StringIO()) as messages:
        try:
            status = main(list(words))
        except SystemExit as end:
            status = end.code
    return status or 0, output.getvalue(), messages.getvalue()


def outcome(number: int, name: str, content: bytes, flags: dict[str, Any]) -> dict[str, Any]:
    options = {"max_gb": 0.01} | flags
    part = options.pop("part", None)
    try:
        table = parse(content, Options(**options), name, part)
    except shredlit.ShredError as error:
        return {"error": f"{type(error).__name__}: {error}"}
    except Exception as error:
        return {"crash": type(error).__name__}
    found = described(table)
    if number % SAMPLED == 0 and max(table.matrix.shape) < 100:
        found["written"] = written(table, WRITTEN[number // SAMPLED % len(WRITTEN)])
        Path(name).write_bytes(content)
        found["command"] = command("symmetries", name)
    return found


if __name__ == "__main__":
    if Path(shredlit.__file__).parent.parent.resolve() != Path(os.environ["PYTHONPATH"]).resolve():
        raise SystemExit(f"the wrong package was imported: {shredlit.__file__}")
    warnings.simplefilter("ignore")
    cases = pickle.load(sys.stdin.buffer)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        outcomes = [outcome(number, *case) for number, case in enumerate(cases)]
    pickle.dump(outcomes, sys.stdout.buffer)
