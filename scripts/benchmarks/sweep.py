"""Time one long sweep with one job and with two, and store the result. It takes two minutes, on an idle machine."""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from scripts.benchmarks.machine import hardware

DATA = Path(__file__).resolve().parents[2] / "nbs" / "5_experiments" / "data"
PROGRAM = Path(sys.executable).with_name("shredlit")
WORDS = ["sweep", "--n", "2000", "--p", "0.004,0.03"]


def run(trials: int, jobs: int, copies: int = 1) -> tuple[float, bytes]:
    """The seconds that so many copies of the command take at once, start-up included, and the first one's file."""
    with tempfile.TemporaryDirectory() as folder:
        paths, start = [Path(folder, f"{copy}.csv") for copy in range(copies)], time.perf_counter()
        command = [PROGRAM, *WORDS, "--trials", str(trials), "--jobs", str(jobs), "--no-progress", "-o"]
        running = [subprocess.Popen([*command, path], stdout=subprocess.DEVNULL) for path in paths]
        if {process.wait() for process in running} != {0}:
            raise SystemExit("the sweep failed")
        return time.perf_counter() - start, paths[0].read_bytes()


def trials_for(seconds: float) -> int:
    """An even number of trials that takes one job about this long."""
    run(1, 1)  # warms the caches
    few, more = run(5, 1)[0], run(105, 1)[0]
    return 2 * max(round(50 * seconds / max(more - few, more / 2)), 1)


def two_jobs(duration: float) -> dict[str, Any]:
    trials = trials_for(duration)
    (one, serial), (two, parallel), (halves, _) = run(trials, 1), run(trials, 2), run(trials // 2, 1, copies=2)
    if serial != parallel:
        raise SystemExit("one job and two jobs wrote different files")
    seconds = {"one job": one, "two jobs": two, "two half sweeps at once": halves}
    for way, taken in seconds.items():
        print(f"{way}: {taken:.1f} s, {one / taken:.2f} times as fast as one job")
    return {
        "command": f"shredlit {' '.join(WORDS)} --trials {trials}",
        "hardware": hardware(),
        "seconds": {way: round(taken, 2) for way, taken in seconds.items()},
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=50, help="how long the sweep should take with one job")
    parser.add_argument("-o", "--output", type=Path, default=DATA / "two_jobs.json", help="where to store the result")
    arguments = parser.parse_args()
    arguments.output.write_text(json.dumps(two_jobs(arguments.seconds), indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
