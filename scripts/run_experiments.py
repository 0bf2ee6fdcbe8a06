"""Regenerate the stored runs in nbs/5_experiments/data/. If it is interrupted, the same command goes on."""

import argparse
import ast
import gzip
import math
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import scipy.sparse as sp
from scipy.optimize import brentq

from shredlit import ShredError, sweep, theory
from shredlit.experiments import read_results
from shredlit.experiments.trials import Measure, Model, bernoulli
from shredlit.theory.records import code_cells

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "nbs" / "5_experiments" / "data"
UNFINISHED = ROOT / "_build" / "experiments"
SEED = 1


class Part(NamedTuple):
    """The cells of a run that have one size. Each of `weights` is a value of np, or a formula for one."""

    n: int
    weights: Sequence[float | str]
    trials: int


class Run(NamedTuple):
    measures: list[str | Measure]
    parts: list[Part]
    model: Model = bernoulli
    params: dict[str, Any] | None = None


def from_chapter(chapter: str, name: str) -> Any:
    """The function that a study defines under this name. It may use the imports and functions above it."""
    scope: dict[str, Any] = {"__name__": "chapter"}
    paths = (path for path in DATA.parent.glob("*.ipynb") if path.stem.lstrip("_0123456789") == chapter)
    if not (path := next(paths, None)):
        raise SystemExit(f"there is no chapter NN_{chapter}.ipynb in {DATA.parent}; mend RUNS in {Path(__file__).name}")
    for cell in code_cells(path):
        code = ast.parse("".join(cell["source"]))
        code.body = [part for part in code.body if isinstance(part, ast.Import | ast.ImportFrom | ast.FunctionDef)]
        exec(compile(code, chapter, "exec"), scope)
        if name in scope:
            return scope[name]
    raise SystemExit(f"{chapter} no longer defines {name}")


def damage(
    measures: list[str], trials: dict[int, int], model: str = "", densities: Sequence[float] = (0.5,), **params: Any
) -> Run:
    """A run of the study of damaged heaps, with so many trials at each size."""
    parts = [Part(n, [n * p for p in densities], count) for n, count in trials.items()]
    drawn = from_chapter("damage", model) if model else bernoulli
    return Run([from_chapter("damage", name) for name in measures], parts, drawn, params)


def around_empty_lines(n: int) -> list[float]:
    return [math.log(n) + c for c in (-1, -0.5, 0, 0.5, 1, 2)]


def around_isolated_ones(n: int) -> list[float]:
    """The values of np at which the expected number of isolated ones is exp(-c)."""

    def excess(weight: float, c: float) -> float:
        return theory.mean_isolated_ones(n, weight / n) - math.exp(-c)

    return [round(brentq(excess, 1, n / 2, args=(c,)), 4) for c in (-1.5, -1, -0.5, 0, 0.5, 1.5)]


def on_both_scales(n: int, matrix: list[float], orders: list[float], trials: int) -> Part:
    """The cells at these values of c in the limit law for the matrix, and in that for the orders."""
    log, shift = math.log(n), (math.log10(n) - 4) / 8  # the shift keeps the sizes apart in a figure
    weights = [(log + math.log(log) + c + shift) / 2 for c in matrix] + [log + c + shift for c in orders]
    return Part(n, [round(weight, 4) for weight in weights], trials)


def movable_part(n: int, p: float, rng: np.random.Generator) -> np.ndarray:
    """A small matrix with as many valid pairs and valid matrices as the one that `bernoulli` draws, to save time.

    A symmetry keeps the colours of refinement, so it fixes each line that shares its colour with no other. Only the
    tied lines and their neighbours are kept. Labels in a last row and column hold those neighbours in place.
    """
    matrix = sp.csr_array(bernoulli(n, p, rng), dtype=np.uint64)
    rows, cols = np.ones((2, n), np.uint64)
    for _ in range(4):
        rows = pd.util.hash_array(rows + matrix @ cols, categorize=False)
        cols = pd.util.hash_array(cols + rows @ matrix, categorize=False)
    tied_rows, tied_cols = (pd.Index(colours).duplicated(keep=False) for colours in (rows, cols))
    i, j = np.flatnonzero(tied_rows | (matrix @ tied_cols > 0)), np.flatnonzero(tied_cols | (tied_rows @ matrix > 0))
    part = np.pad(matrix[i][:, j].toarray().astype(int), (0, 1), constant_values=-1)
    part[:-1, -1], part[-1, :-1] = np.where(tied_rows[i], 2, i + 3), np.where(tied_cols[j], 2, j + 3)
    return part


THRESHOLD_TRIALS = {100: 1000, 1000: 1000, 10_000: 300, 100_000: 100}
PHASE_SIZES = [round(2 ** (k / 2)) for k in range(8, 25)]
PHASE_WEIGHTS = [2 ** (k / 3) for k in range(22)]

FITTED = ["share_placed", "trusted"]
JUDGED = [*FITTED, "matrix_error", "matrix_trusted"]
AWKWARD = [kind for name in ("seen", "unseen") for kind in from_chapter("damage", name)()]
ORDINARY = [
    "distances of towns",
    "distances in space",
    "Gaussian kernel",
    "rank 2",
    "rank 8",
    "correlations",
    "ratings",
    "counts",
    "sparse bits",
    "normal",
]

RUNS = {
    "part_one": Run(
        ["part_one"],
        [
            Part(100, [16, 20, 24, 25, 28, 32, 35, 36, 42, 48, 50], 400),
            Part(1000, [40, 44, 48, 49, 52, 56, 60, 63, 64, 68, 72], 400),
            Part(10_000, [72, 76, 80, 81, 86, 92, 99, 100, 108], 150),
        ],
    ),
    "all_weights": Run(
        ["all_weights"],
        [
            Part(100, [*range(4, 12)], 400),
            Part(1000, [*range(8, 16)], 400),
            Part(10_000, [*range(13, 21)], 150),
        ],
    ),
    "candidates": Run(
        ["log10_candidates"],
        [Part(1000, [44, 50], 2000), *(Part(n, [n / 2], 3000) for n in (4, 8, 12, 16, 24, 32, 48, 64, 128))],
    ),
    "unique_orders": Run(
        ["unique", "equal_lines", "empty_pairs"],
        [Part(n, around_empty_lines(n), trials) for n, trials in THRESHOLD_TRIALS.items()],
    ),
    "unique_matrix": Run(
        ["matrix_unique", "isolated_ones", "twin_tails", "twin_stars"],
        [Part(n, around_isolated_ones(n), trials) for n, trials in THRESHOLD_TRIALS.items()],
    ),
    "limit_laws": Run(
        ["unique", "matrix_unique", "log10_count"],
        [
            *(on_both_scales(n, [-2, -1, 0, 1], [-1, 0, 1, 2], 400) for n in (100, 1000, 10_000)),
            on_both_scales(100_000, [-2, -1, 0, 1], [-1, 0, 1, 2], 80),
            on_both_scales(1_000_000, [-2, -1], [-1, 0], 30),
        ],
        movable_part,
    ),
    "phases": Run(
        ["part_one", "refinement", "unique", "matrix_unique"],
        [Part(n, [weight for weight in PHASE_WEIGHTS if weight <= n / 2], 20) for n in PHASE_SIZES],
    ),
    "placed": Run(
        ["placed"],
        [Part(n, [0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5], 40) for n in (100, 1000, 10_000)],
    ),
    "signatures": Run(
        [from_chapter("signatures", "suffices"), "equal_lines"],
        [
            Part(100, [3, 4, 5, 6, 7, 8, 10, 13, 16, 20, 25, 30, 36, 49], 150),
            Part(1000, [5, 6, 7, 8, 9, 10, 11, 12, 14, 20, 36, 44, 49, 56, 64], 100),
        ],
        params={"signature": ["window", "all weights", "second round"]},
    ),
    "aspect_ratio": Run(
        ["unique", "empty_pairs", "equal_lines"],
        [Part(1000, ["log n + c"], 100)],
        from_chapter("aspect_ratio", "rectangle"),
        {"c": [0, 1, 2], "ratio": [0.7, 0.8, 0.9, 1, 1.2, 1.5, 2, 3, 5, 8]},
    ),
    "template": Run(
        ["unique", from_chapter("template", "empty_columns")],
        [Part(200, [*range(3, 10)], 400), Part(1000, [*range(5, 11)], 200)],
        from_chapter("template", "fixed_weights"),
    ),
    "damage_flips": damage(FITTED, {30: 20, 100: 20, 300: 10}, flip=[0.02, 0.05, 0.07, 0.09, 0.1, 0.11, 0.13]),
    "damage_large": damage(FITTED, {1000: 2}, flip=[0.07, 0.1, 0.13]),
    "damage_map": damage(FITTED, {100: 4}, flip=[k / 50 for k in range(7)], lose=[k / 10 for k in range(8)]),
    "damage_losses": damage(FITTED, {300: 5}, lose=[0.3, 0.5, 0.6, 0.7]),
    "damage_scipy": damage(["by_scipy"], {30: 20, 100: 10, 300: 5}, flip=[0, 0.005, 0.01, 0.02, 0.03, 0.05]),
    "damage_ceiling": damage(["ceiling"], {30: 20, 100: 20, 300: 10, 1000: 2}, flip=[k / 50 for k in range(1, 18)]),
    "damage_map_ceiling": damage(
        ["ceiling"], {100: 10}, flip=[k / 50 for k in range(11)], lose=[k / 10 for k in range(10)]
    ),
    "damage_densities": damage(
        ["share_placed"], {300: 5}, densities=[0.02, 0.05, 0.2, 0.5], correlation=[k / 20 for k in range(10, 20)]
    ),
    "damage_alarms": damage(
        JUDGED,
        {12: 5, 24: 6, 48: 6, 96: 4},
        "awkward",
        kind=AWKWARD,
        flip=[0.003, 0.015, 0.06, 0.5],
        lose=[0, 0.1],
    ),
    "damage_parts": damage(
        JUDGED,
        {64: 5, 128: 5, 256: 2},
        "partly_symmetric",
        moved=[0.15, 0.33, 0.6, 0.9],
        order=[2, 3, 8],
        flip=[0.01, 0.03, 0.05],
        lose=[0.1],
    ),
    "damage_parts_edge": damage(
        JUDGED,
        {110: 10, 150: 10},
        "partly_symmetric",
        moved=[0.7, 0.8, 0.9, 0.97],
        order=[2, 7],
        flip=[0.07, 0.09],
        lose=[0, 0.1],
    ),
    "damage_ordinary": damage(
        JUDGED, {50: 4, 100: 4, 200: 1}, "ordinary", kind=ORDINARY, noise=[0, 0.01, 0.05], lose=[0.02, 0.1]
    ),
}


def processor_seconds() -> float:
    """The time that this process and its finished workers have spent computing. Windows leaves out the workers."""
    return sum(os.times()[:4])


def regenerate(name: str, jobs: int) -> None:
    run, path, start = RUNS[name], UNFINISHED / f"{name}.csv", processor_seconds()
    for n, weights, trials in run.parts:
        densities = [f"({weight})/n" if isinstance(weight, str) else weight / n for weight in weights]
        settings = {"seed": SEED, "measures": run.measures, "model": run.model, "params": run.params}
        results = sweep(n, densities, trials, **settings, output=path, jobs=jobs, retry=True)
        if (results.status != "ok").any():
            raise SystemExit(f"{name}: some trials failed, so the stored run is left as it was; see {path}")
    packed = path.with_suffix(".csv.gz")
    packed.write_bytes(gzip.compress(path.read_bytes(), mtime=0))
    packed.replace(DATA / packed.name)
    count, seconds = len(read_results(path)), processor_seconds() - start
    print(f"{name}: {count:,} trials, {seconds:.0f} s of processor time", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="RUN", help=f"any of {', '.join(RUNS)}; by default all")
    parser.add_argument("--jobs", type=int, default=-1, help="processes to use; by default one a core")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(RUNS):
        parser.error(f"there is no run called {min(unknown)}")
    UNFINISHED.mkdir(parents=True, exist_ok=True)
    try:
        for name in arguments.names or RUNS:
            regenerate(name, arguments.jobs)
    except ShredError as error:
        raise SystemExit(str(error)) from None
    except KeyboardInterrupt:
        raise SystemExit("interrupted; the same command goes on from here") from None
    for name in arguments.names or RUNS:
        (UNFINISHED / f"{name}.csv").unlink(missing_ok=True)


if __name__ == "__main__":
    main()
