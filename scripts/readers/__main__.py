"""Read the same files with this checkout's package and with that of a git revision, and list every difference."""

import argparse
import os
import pickle
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from scripts.benchmarks.revision import ROOT, unpack
from scripts.readers.corpus import Case, cases

SAMPLES = [ROOT / "nbs/internals/formats", ROOT / "nbs/internals/cli"]
SHOWN = 20


def outcomes(package_folder: Path, corpus: list[Case]) -> list[dict[str, Any]]:
    script = Path(__file__).with_name("outcomes.py")
    environment = os.environ | {"PYTHONPATH": str(package_folder), "PYTHONHASHSEED": "0"}
    given = pickle.dumps([tuple(case) for case in corpus])
    return pickle.loads(subprocess.check_output([sys.executable, script], input=given, env=environment))


def show(case: Case, then: dict[str, Any], now: dict[str, Any]) -> None:
    print(f"{case.name} {case.content!r:.400} {case.flags}")
    for key in then | now:
        if then.get(key) != now.get(key):
            print(f"    {key} then: {then.get(key)!s:.400}")
            print(f"    {key} now:  {now.get(key)!s:.400}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("revision", help="such as HEAD")
    parser.add_argument("folders", nargs="*", type=Path, help="further folders of sample files")
    parser.add_argument("--count", type=int, default=20_000, help="how many files to make up")
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    corpus = cases([*SAMPLES, *given.folders], given.count, given.seed)
    with tempfile.TemporaryDirectory() as earlier, ThreadPoolExecutor(2) as pool:
        unpack(given.revision, Path(earlier))
        before, after = pool.map(outcomes, [Path(earlier), ROOT], [corpus, corpus])
    differences = [(case, then, now) for case, then, now in zip(corpus, before, after) if then != now]
    for difference in differences[:SHOWN]:
        show(*difference)
    print(f"{len(differences):,} of {len(corpus):,} cases differ")
    return 1 if differences else 0


if __name__ == "__main__":
    sys.exit(main())
