"""Time best_fit at n = 1,000 against one dense matrix product, and store the result. It takes under a minute."""

import argparse
import json
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from scripts.benchmarks.machine import hardware
from shredlit import best_fit, random_matrix
from shredlit.core.damage import cut

RESULT = Path(__file__).resolve().parents[2] / "nbs" / "5_experiments" / "data" / "fit_cost.json"
N = 1000
CASES = [(0.5, 0, 0), (0.5, 0.01, 0.02), (0.5, 0, 0.1), (0.1, 0.01, 0.02), (0.5, 0.05, 0)]  # p, flip, lose


def timed(work: Callable[[], Any], runs: int) -> tuple[float, Any]:
    """The least of so many times, and the result."""
    seconds = []
    for _ in range(runs):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return min(seconds), result


def measure(p: float, flip: float, lose: float) -> dict[str, Any]:
    rng = np.random.default_rng(0)
    shreds, square = cut(random_matrix(N, p, rng), rng, flip=flip, lose=lose), rng.random((N, N))
    seconds, fit = timed(partial(best_fit, shreds.rows, shreds.cols, progress=False), 1 if flip > 0.01 else 2)
    if shreds.placed(fit.places) < 1 or not fit.trusted:
        raise SystemExit(f"not recovered at p = {p}, flip = {flip}, lose = {lose}")
    product = timed(lambda: square @ square, 5)[0]
    return {"p": p, "flip": flip, "lose": lose, "seconds": round(seconds, 3), "products": round(seconds / product, 1)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=RESULT, help="where to store the result")
    output, cases = parser.parse_args().output, []
    for case in CASES:
        cases.append(measure(*case))
        print(cases[-1], flush=True)
    output.write_text(json.dumps({"n": N, "hardware": hardware(), "cases": cases}, indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
