"""Time `shredlit.load` on a 316 by 316 matrix and on one with ten times the cells, and print a Markdown table.

The times are CPU seconds, the best of three. Reading is linear if each ratio is near 10.
"""

import logging
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

import shredlit
from scripts.benchmarks.machine import hardware

SIDES = 316, 1000

Writer = Callable[[np.random.Generator, int, Path], None]


def bits(rng: np.random.Generator, n: int, path: Path) -> None:
    shredlit.save(path, rng.integers(0, 2, (n, n)))


def bits_from_pandas(rng: np.random.Generator, n: int, path: Path) -> None:
    pd.DataFrame(rng.integers(0, 2, (n, n))).to_csv(path)


def _lines(matrix: np.ndarray, between: str, line: str = "{}", ending: str = "\n") -> str:
    return ending.join(line.format(between.join(map(str, row))) for row in matrix.tolist())


def text_of(spell: Callable[[np.ndarray], str], divisor: int = 1) -> Writer:
    "The writer that spells whole numbers in this way, or decimals if there is a `divisor`."

    def write(rng: np.random.Generator, n: int, path: Path) -> None:
        matrix = rng.integers(0, 1000, (n, n)) if divisor == 1 else rng.integers(0, divisor, (n, n)) / divisor
        path.write_text(spell(matrix))

    return write


def pmatrix(matrix: np.ndarray) -> str:
    return r"\begin{pmatrix}" + _lines(matrix, " & ", ending=" \\\\\n") + r"\end{pmatrix}"


def listing(matrix: np.ndarray) -> str:
    entries = "".join(f"  ({i}, {j})\t{value + 1}\n" for (i, j), value in np.ndenumerate(matrix))
    return f"<COOrdinate sparse array with {matrix.size} stored elements and shape {matrix.shape}>\n{entries}"


def octave(matrix: np.ndarray) -> str:
    return f"# name: A\n# type: matrix\n# rows: {len(matrix)}\n# columns: {len(matrix)}\n{_lines(matrix, ' ')}"


def wrapped(matrix: np.ndarray) -> str:
    blocks = ((j, matrix[:, j : j + 12]) for j in range(0, len(matrix), 12))
    return "A =\n" + "".join(f"Columns {j + 1} through {j + b.shape[1]}\n{_lines(b, ' ')}\n" for j, b in blocks)


def transcript(matrix: np.ndarray) -> str:
    "The matrix after as many other commands as it has cells, divided by 100."
    return ">>> x = f(y)\n" * (matrix.size // 100) + f">>> a\n{matrix.tolist()}"


KINDS: dict[str, Writer] = {
    "zeros and ones": bits,
    "the same, with a header and an index": bits_from_pandas,
    "whole numbers below 1,000": text_of(lambda a: _lines(a, ",")),
    "the same in a Markdown table": text_of(lambda a: _lines(a, " | ", "| {} |")),
    "in nested lists": text_of(lambda a: str(a.tolist())),
    "in a long transcript": text_of(transcript),
    "in wrapped columns": text_of(wrapped),
    "in Octave's text": text_of(octave),
    "in a sparse listing": text_of(listing),
    "in LaTeX": text_of(pmatrix),
    "in plain TeX": text_of(lambda a: r"\pmatrix{" + _lines(a, " & ", ending=" \\cr\n") + "}"),
    "decimals, all different": text_of(lambda a: _lines(a, ","), 10**12),
    "decimals in LaTeX": text_of(pmatrix, 10**12),
}


def seconds_to_load(write: Writer, n: int, path: Path) -> float:
    write(np.random.default_rng(0), n, path)
    times = []
    for _ in range(3):
        start = time.process_time()
        shape = shredlit.load(path).shape
        times.append(time.process_time() - start)
        if shape != (n, n):
            raise SystemExit(f"a {n} by {n} table was read with shape {shape}")
    return min(times)


def main() -> None:
    logging.getLogger("shredlit").setLevel(logging.ERROR)
    print(hardware(), end="\n\n")
    print("| Cells | " + " | ".join(f"{n:,} × {n:,}" for n in SIDES) + " | Ratio |\n| --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        for kind, write in KINDS.items():
            small, large = (seconds_to_load(write, n, Path(folder, "table.csv")) for n in SIDES)
            print(f"| {kind} | {small:.3f} s | {large:.3f} s | {large / small:.1f} |", flush=True)


if __name__ == "__main__":
    main()
