"""The solver's targets. Each is a ratio of two measurements from the same run."""

import compileall
import math
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse as sp

import shredlit
from scripts.benchmarks import contenders
from scripts.benchmarks import revision as earlier
from scripts.benchmarks.contenders import best_time
from shredlit import random_matrix, shred
from shredlit.core.strips import Matrix
from shredlit.engine.examples import (
    miyazaki_ring,
    paley_design,
    parity_checks,
    projective_plane,
    quasi_cyclic,
    random_regular,
)

Line = dict[str, Any]


def line(name: str, ours: float, against: str, theirs: float, unit: str = "s", **target: float) -> Line:
    """One measurement. The target is `faster` by a factor, or `within` a factor, `plus` an allowance."""
    allowed = theirs / target["faster"] if "faster" in target else theirs * target["within"] + target.get("plus", 0)
    measured = {"ours": float(f"{ours:.4g}"), "against": against, "theirs": float(f"{theirs:.4g}"), "unit": unit}
    return {"input": name, **measured, "target": target, "holds": ours <= allowed}


def solve_time(strips: tuple[Matrix, Matrix]) -> float:
    return best_time(contenders.reconstruct(*strips), enough=3)


def just_rigid(n: int) -> Matrix:
    return random_matrix(n, 1.2 * math.log(n) / n, seed=0, sparse=True)


def dense() -> Iterator[Line]:
    strips = shred(random_matrix(2000, 0.5, seed=0), seed=1)
    yield line("p = 1/2, n = 2,000", solve_time(strips), "bliss", best_time(contenders.bliss(*strips)), faster=50)

    name, (rows, cols) = "p = 1/2, n = 10,000", shred(random_matrix(10_000, 0.5, seed=0), seed=1)
    one_read = best_time(lambda: (rows.max(), cols.max()))
    yield line(name, solve_time((rows, cols)), "one read of the input", one_read, within=12)
    tracemalloc.start()
    contenders.reconstruct(rows, cols)()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    yield line(f"{name}: extra memory", peak / 1e6, "the input", (rows.nbytes + cols.nbytes) / 1e6, "MB", within=1)

    gaps = random_matrix(10_000, 1e-3, seed=0)
    full, empty = (solve_time(shred(matrix, seed=1)) for matrix in (1 - gaps, gaps))
    yield line("p = 0.999, n = 10,000", full, "its complement", empty, within=1.5)


def sparse() -> Iterator[Line]:
    n = 10**5
    strips = shred(just_rigid(n), seed=1)
    rigid, name = solve_time(strips), "p = 1.2 log n / n, n = 10⁵"
    yield line(name, rigid, "bliss", best_time(contenders.bliss(*strips)), faster=12)
    eye = partial(sp.eye_array, n, dtype=np.uint8)
    symmetric = {"p = 1/n": random_matrix(n, 1 / n, 0, sparse=True), "identity": eye(), "path": eye() + eye(k=1)}
    for kind, matrix in symmetric.items():
        yield line(f"{kind}, n = 10⁵", solve_time(shred(matrix, seed=1)), "p = 1.2 log n / n", rigid, within=10)


# Linux's VmHWM starts afresh in a new program; getrusage would inherit the peak of the benchmark itself.
_PEAK = """
import math, re, shredlit
n = 10**6
rows, cols = shredlit.shred(shredlit.random_matrix(n, 1.2 * math.log(n) / n, seed=0, sparse=True), seed=1)
shredlit.reconstruct(rows, cols).log10_count
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def million() -> Iterator[Line]:
    name, strips = "p = 1.2 log n / n, n = 10⁶", shred(just_rigid(10**6), seed=1)
    yield line(name, solve_time(strips), "bliss", best_time(contenders.bliss(*strips)), faster=8)
    if sys.platform == "linux":
        peak = int(subprocess.check_output([sys.executable, "-c", _PEAK])) * 1024 / 1e6
        yield line(f"{name}: memory of the whole process", peak, "2 GB", 2000, "MB", within=1)


def small() -> Iterator[Line]:
    for n, factor in [(30, 4), (100, 0.75)]:
        strips = shred(random_matrix(n, 0.5, seed=0), seed=1)
        ours, theirs = (best_time(tool(*strips), runs=500) for tool in (contenders.reconstruct, contenders.bliss))
        yield line(f"p = 1/2, n = {n}", ours, "bliss", theirs, within=factor)


def equal_weights() -> Iterator[Line]:
    def ring_time(n: int) -> float:
        eye = partial(sp.eye_array, n, dtype=np.uint8)
        return solve_time(shred(eye() + eye(k=1) + eye(k=1 - n), seed=1))

    rigid = {n: solve_time(shred(just_rigid(n), seed=1)) for n in (10_000, 30_000)}
    for weight in (3, 4):
        ours = solve_time(shred(random_regular(10_000, weight, seed=0), seed=1))
        yield line(f"{weight} ones in every line, n = 10,000", ours, "p = 1.2 log n / n", rigid[10_000], within=15)
    yield line("one ring, n = 30,000", shorter := ring_time(30_000), "p = 1.2 log n / n", rigid[30_000], within=10)
    yield line("one ring, n = 120,000", ring_time(120_000), "a quarter of it", shorter, within=8)


def limits() -> Iterator[Line]:
    def attempt(strips: tuple[Matrix, Matrix]) -> None:
        with suppress(shredlit.LimitExceeded):
            shredlit.reconstruct(*strips, time_limit=0.1)

    reals = np.random.default_rng(0).random((1000, 1000))
    for kind, matrix in {"complex numbers": reals + 1j, "long doubles": reals.astype(np.longdouble) / 3}.items():
        ours = best_time(partial(attempt, shred(matrix, seed=1)), runs=3)
        yield line(f"{kind}, n = 1,000", ours, "its time limit", 0.1, within=2)


def pattern_in(path: Path) -> Matrix:
    return sp.csr_array(scipy.io.mmread(path, spmatrix=False)) != 0


def real(paths: list[Path]) -> Iterator[Line]:
    """Every count must agree with that of bliss. The files on which bliss takes over a second have a target."""
    sys.set_int_max_str_digits(0)  # igraph passes its counts as text
    for path in paths:
        matrix = pattern_in(path)
        strips, counts = shred(matrix, seed=1), []
        count = partial(contenders.graph_of(matrix).count_automorphisms, color=contenders.sides_of(matrix))
        theirs = best_time(lambda count=count, counts=counts: counts.append(count()))
        if shredlit.reconstruct(*strips).count != counts[0]:
            raise RuntimeError(f"bliss and reconstruct disagree on the count of {path.name}")
        if theirs > 1:
            ours = best_time(lambda strips=strips: shredlit.reconstruct(*strips).count)
            yield line(f"{path.name}, with its exact count", ours, "bliss's count", theirs, faster=100)


def since(revision: str, paths: list[Path]) -> Iterator[Line]:
    """Against an earlier revision of the package. Of several inputs, the one with the median gain is shown."""
    codes = {f"n = {n:,}": parity_checks(n, seed=0) for n in (120, 1200, 3000)}
    codes |= {f"quasi-cyclic, n = {12 * size:,}": quasi_cyclic(6, 12, size, seed=0) for size in (27, 96)}
    kinds = {"real matrices": {path.name: pattern_in(path) for path in paths}, "parity-check codes": codes}
    strips = {name: shred(matrix, seed=1) for kind in kinds.values() for name, matrix in kind.items()}
    ours, theirs = earlier.both(revision, strips, {"sweep": {"n": 30, "p": [0.05, 0.1, 0.2, 0.5], "trials": 40}})
    for kind, names in kinds.items():
        if by_gain := sorted(names, key=lambda name: theirs[name] / ours[name]):
            name = by_gain[(len(by_gain) - 1) // 2]
            yield line(f"{kind}: the median of {len(names)} ({name})", ours[name], revision, theirs[name], faster=1.5)
    yield line("a default sweep at n = 30, each trial", ours["sweep"], revision, theirs["sweep"], faster=3)


def near_thresholds(revision: str = "2f16853") -> Iterator[Line]:
    """Default sweeps at p = log n/(2n) and log n/n, against a revision that measures without the shared graph."""
    if earlier.exists(revision):
        sweeps = {f"{n:,}": {"n": n, "p": ["log n/(2n)", "log n/n"], "trials": 40} for n in (100, 300, 1000)}
        ours, theirs = earlier.both(revision, {}, sweeps)
        name = "default sweeps near the thresholds, n = 100 to 1,000, each trial"
        yield line(name, sum(ours.values()) / len(ours), revision, sum(theirs.values()) / len(ours), faster=2)
        yield line("the same at n = 100 alone", ours["100"], revision, theirs["100"], faster=1)


def dense_sweeps(revision: str = "2f16853") -> Iterator[Line]:
    """The measures that compare lines, on a dense matrix, against a revision that builds no graph for them."""
    n, measures = 1500, ["part_one", "equal_lines"]
    name = "part_one and equal_lines at p = 1/2, n = 1,500"
    shredlit.sweep(200, 0.5, 1, measures=measures, progress=False)  # so that no import is counted
    tracemalloc.start()
    shredlit.sweep(n, 0.5, 1, measures=measures, progress=False)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    yield line(f"{name}: memory", peak / 1e6, "a byte for each one", n * n / 2 / 1e6, "MB", within=36)
    if earlier.exists(revision):
        ours, theirs = earlier.both(revision, {}, {name: {"n": n, "p": 0.5, "trials": 5, "measures": measures}})
        yield line(f"{name}, each trial", ours[name], revision, theirs[name], within=1.15)


def regular() -> Iterator[Line]:
    matrices = {f"projective plane, q = {q}": projective_plane(q) for q in (5, 31)}
    matrices |= {f"Paley design, q = {q}": paley_design(q) for q in (43, 503)}
    matrices |= {f"parity checks, n = {n:,}": parity_checks(n, seed=0) for n in (120, 3000)}
    matrices |= {f"Miyazaki ring of {k} links": miyazaki_ring(k) for k in (48, 64)}
    for name, matrix in matrices.items():
        strips = shred(matrix, seed=1)
        theirs = best_time(contenders.bliss_end_to_end(*strips))
        yield line(name, solve_time(strips), "bliss, end to end", theirs, within=2, plus=0.02)


def new_process() -> Iterator[Line]:
    compileall.compile_dir(Path(shredlit.__file__).parent, quiet=1)  # as pip does when it installs a package
    solve = "import shredlit as s; s.reconstruct(*s.shred(s.random_matrix(100, 0.5, 0), 1)).log10_count"
    ours, theirs = (
        best_time(
            partial(subprocess.check_call, [sys.executable, "-c", program]), runs=9, enough=3, clock=time.perf_counter
        )
        for program in (solve, "import numpy, scipy.sparse")
    )
    yield line("new process, n = 100", ours, "import numpy, scipy.sparse", theirs, within=1.5)
