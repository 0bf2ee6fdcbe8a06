"""Measure the solver's targets and its growth, and store the results. Takes about five minutes, on Linux or macOS."""

import argparse
import json
import os
from collections.abc import Callable, Iterator
from importlib.metadata import version
from itertools import chain
from pathlib import Path
from typing import Any

from scripts.benchmarks import revision as earlier
from scripts.benchmarks import targets
from scripts.benchmarks.contenders import CONTENDERS, time_within
from scripts.benchmarks.machine import hardware
from scripts.benchmarks.targets import Line
from shredlit import random_matrix, shred
from shredlit.core.strips import Matrix
from shredlit.engine.examples import hall_plane, miyazaki_ring, parity_checks, parity_puzzle, projective_plane

RESULT = Path(__file__).resolve().parents[2] / "nbs" / "6_solver" / "data" / "benchmarks.json"
BASELINE = "8767b0f"  # the revision against which some targets are set
CUT_OFF = 3  # seconds; a contender that needs more is not tried on larger inputs of that family
MOST_CELLS = 10**8  # for the paper's algorithm and nauty, which hold every cell

# For each family: how to make a matrix, and from which arguments.
FAMILIES: dict[str, tuple[Callable[[int], Matrix], list[int]]] = {
    "p = 1/2": (lambda n: random_matrix(n, 0.5, seed=0), [30, 100, 300, 1000]),
    "p = 1.2 log n / n": (targets.just_rigid, [30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000]),
    "p = 1/n": (lambda n: random_matrix(n, 1 / n, 0, sparse=True), [30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000]),
    "projective planes": (projective_plane, [3, 5, 7, 13, 23, 41]),
    "parity checks": (lambda n: parity_checks(n, seed=0), [60, 180, 600, 1800, 6000]),
    "parity puzzles": (lambda n: parity_puzzle(n, seed=0), [25, 50, 100, 200, 300, 400, 500, 700, 1000]),
}


def growth() -> Iterator[Line]:
    for family, (make, arguments) in FAMILIES.items():
        running = dict(CONTENDERS)
        for argument in arguments:
            rows, cols = shred(make(argument), seed=1)
            m, n = rows.shape
            for name, contender in list(running.items()):
                too_large = name in ("paper_reconstruct", "nauty") and m * n > MOST_CELLS
                if too_large or (name == "paper_reconstruct" and m != n):
                    continue
                outcome = time_within(CUT_OFF, contender, rows, cols)
                yield {"family": family, "n": n, "contender": name, **outcome}
                if "stopped" in outcome:
                    del running[name]


def singles(matrices: dict[str, Matrix]) -> Iterator[Line]:
    for title, matrix in matrices.items():
        strips = shred(matrix, seed=1)
        for name in filter(CONTENDERS.__contains__, ["reconstruct", "bliss", "Traces"]):
            outcome = time_within(CUT_OFF, CONTENDERS[name], *strips)
            yield {"input": title, "shape": matrix.shape, "contender": name, **outcome}


def designs() -> dict[str, Matrix]:
    planes = {f"Hall plane of order {q * q}": hall_plane(q) for q in (3, 4, 5)}
    return planes | {f"Miyazaki ring of {k} links": miyazaki_ring(k) for k in (24, 48, 96)}


def all_targets(paths: list[Path], baseline: str, quick: bool) -> Iterator[Line]:
    yield from chain(targets.small(), targets.dense(), targets.sparse(), targets.equal_weights())
    if not quick:
        yield from chain(targets.million(), targets.real(paths))
    yield from chain(targets.regular(), targets.limits(), targets.new_process())
    yield from chain(targets.near_thresholds(), targets.dense_sweeps())
    if baseline:
        yield from targets.since(baseline, paths)


def shown(lines: Iterator[Line]) -> Iterator[Line]:
    for line in lines:
        print(*line.values(), sep=" | ", flush=True)
        yield line


def parsed() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("matrices", nargs="*", type=Path, help="Matrix Market files to measure too")
    parser.add_argument("-o", "--output", type=Path, default=RESULT, help="where to store the results")
    parser.add_argument("--baseline", metavar="REVISION", help=f"the git revision to compare with ({BASELINE})")
    parser.add_argument("--quick", action="store_true", help="leave out n = 10⁶, and bliss's counts of the files")
    arguments = parser.parse_args()
    for path in arguments.matrices:
        if not path.is_file():
            parser.error(f"{path} is not a file")
    if not arguments.output.parent.is_dir():
        parser.error(f"{arguments.output.parent} is not a folder")
    if arguments.baseline and not earlier.exists(arguments.baseline):
        parser.error(f"git knows no revision {arguments.baseline} with the package in it")
    return arguments


def main() -> int:
    arguments = parsed()
    paths, baseline = arguments.matrices, arguments.baseline or BASELINE
    if not earlier.exists(baseline):
        print(f"This clone lacks the revision {baseline}, so the targets against it are left out.")
        baseline = ""
    if "Traces" not in CONTENDERS:
        print("dreadnaut is not on PATH, so Traces is left out. It comes with the package nauty.")
    words = [path.name for path in paths] + ["--quick"] * arguments.quick
    words += ["--baseline", baseline] if arguments.baseline else []
    packages = ["numpy", "scipy", "igraph", "networkx"] + ["pynauty"] * ("nauty" in CONTENDERS)
    results: dict[str, Any] = {
        "command": f'make bench MATRICES="{" ".join(words)}"' if words else "make bench",
        "hardware": hardware(),
        "load": round(os.getloadavg()[0], 1),
        "versions": {package: version(package) for package in packages},
        "cut_off": CUT_OFF,
        "growth": list(shown(growth())),
        "real": list(shown(singles({path.name: targets.pattern_in(path) for path in paths}))),
        "designs": list(shown(singles(designs()))),
        "targets": list(shown(all_targets(paths, baseline, arguments.quick))),
    }
    arguments.output.write_text(json.dumps(results, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
    missed = [line["input"] for line in results["targets"] if not line["holds"]]
    print(
        f"{len(results['targets']) - len(missed)} of {len(results['targets'])} targets hold",
        *missed,
        sep="\n  missed: ",
    )
    return 1 if missed else 0


if __name__ == "__main__":
    raise SystemExit(main())
