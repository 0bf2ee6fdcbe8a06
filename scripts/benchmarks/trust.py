"""Compare the verdicts of best_fit with those of earlier git revisions, on the same seeded heaps of every family.

The families and their grids are those of the study of damaged heaps. The exit status is 1 if false trust rose in any.
One trial a cell takes one to two minutes for each package.
"""

import argparse
import sys
import tempfile
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import pandas as pd

from scripts.benchmarks.revision import ROOT, exists, run_with_package, unpack
from scripts.run_experiments import RUNS, from_chapter
from shredlit.experiments import Trial

# For each stored run, the name of a trial's family, in terms of its parameters.
FAMILIES = {
    "damage_alarms": "{kind}",
    "damage_parts": "partial symmetry of order {order}",
    "damage_parts_edge": "partial symmetry of order {order}, at the edge",
    "damage_ordinary": "ordinary: {kind}",
    "damage_map": "fair coins, to the edge of recovery",
}
FALSE_TRUST, RIGHT_TRUST = ["false", "false matrix"], ["right"]

damaged, share_placed, matrix_error, tally = (
    from_chapter("damage", name) for name in ("damaged", "share_placed", "matrix_error", "tally")
)


def trials_of(name: str, count: int, seed: int) -> Iterator[tuple[str, Trial]]:
    """So many trials in each cell of a stored run, each with the name of its family."""
    run = RUNS[name]
    axes = run.params or {}
    for part, values, number in product(run.parts, product(*axes.values()), range(count)):
        params = dict(zip(axes, values))
        for weight in part.weights:
            trial = Trial(part.n, float(weight) / part.n, number, seed=seed, model=run.model, params=params)
            yield FAMILIES[name].format(**params), trial


def outcomes(package_folder: Path, trials: list[Trial]) -> list[dict[str, Any]]:
    """The places and the verdicts that the package in this folder gives, in a process of its own."""
    worker = Path(__file__).with_name("trust_worker.py")
    return run_with_package(package_folder, worker, [damaged(trial)[:2] for trial in trials])


def counts(package_folder: Path, families: list[str], trials: list[Trial]) -> pd.DataFrame:
    """For each family, the wrong orders and wrong matrices that the package trusts, and the right orders."""
    lines = []
    for trial, outcome in zip(trials, outcomes(package_folder, trials)):
        vars(trial)["fit"] = SimpleNamespace(**outcome)  # where the study's measures look for it
        lines.append(outcome | {"share_placed": share_placed(trial), "matrix_error": matrix_error(trial)})
    marks = tally(pd.DataFrame(lines))
    table = {
        "false": marks["order", "alarms"],
        "false matrix": marks["matrix", "alarms"],
        "right": marks["order", "trusted"] & ~marks["order", "alarms"],
    }
    return pd.DataFrame(table).groupby(pd.Series(families), sort=False).sum()


def changes(then: pd.DataFrame, now: pd.DataFrame, is_worse: pd.DataFrame) -> list[str]:
    """One line for each count that `is_worse` marks."""
    return [
        f"    {family} ({column}): {then.at[family, column]} then, {now.at[family, column]} now"
        for family, column in product(is_worse.index, is_worse.columns)
        if is_worse.at[family, column]
    ]


def report(revision: str, then: pd.DataFrame, now: pd.DataFrame) -> bool:
    """Print the families that got worse since `revision`, and return whether false trust rose in any."""
    rose = changes(then, now, now[FALSE_TRUST] > then[FALSE_TRUST])
    fell = changes(then, now, now[RIGHT_TRUST] < then[RIGHT_TRUST])
    print(f"Since {revision}, false trust rose in:", *rose or ["    no family"], sep="\n")
    print(f"Since {revision}, right trust fell in:", *fell or ["    no family"], sep="\n")
    return bool(rose)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("revisions", nargs="+", metavar="REVISION", help="such as HEAD")
    parser.add_argument("--trials", type=int, default=1, help="how many for each size and damage of a family")
    parser.add_argument("--seed", type=int, default=0, help="the book's rates use 1, so do not tune on that")
    parser.add_argument("--family", default="", help="only the families with these words in their names")
    given = parser.parse_args()
    for revision in given.revisions:
        if not exists(revision):
            parser.error(f"there is no revision {revision} with the package in it")
    every = (each for name in FAMILIES for each in trials_of(name, given.trials, given.seed))
    chosen = [(family, trial) for family, trial in every if given.family in family]
    if not chosen:
        parser.error("--family and --trials leave no trial to run")
    families, trials = [family for family, _ in chosen], [trial for _, trial in chosen]

    print(f"Fitting {len(trials):,} pairs of heaps with this checkout", file=sys.stderr)
    now = counts(ROOT, families, trials)
    earlier = {}
    for revision in given.revisions:
        print(f"Fitting them with {revision}", file=sys.stderr)
        with tempfile.TemporaryDirectory() as folder:
            unpack(revision, Path(folder))
            earlier[revision] = counts(Path(folder), families, trials)

    table = pd.concat({"now": now} | earlier, axis=1)
    table.insert(0, ("", "trials"), pd.Series(families).value_counts())
    table.loc["all"] = table.sum()
    print("Trusted fits: with a wrong order (false), with a wrong matrix (false matrix), and with the right order.")
    print(table.to_string())
    has_risen = [report(revision, then, now) for revision, then in earlier.items()]
    return 1 if any(has_risen) else 0


if __name__ == "__main__":
    sys.exit(main())
