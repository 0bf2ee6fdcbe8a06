"""Fit the pickled heaps on standard input with the package that PYTHONPATH names, and pickle what came of each."""

import os
import pickle
import sys
from pathlib import Path
from typing import Any

import shredlit


def outcome(rows: Any, cols: Any) -> dict[str, Any]:
    fit = shredlit.best_fit(rows, cols, progress=False)
    # Where a revision has no separate verdict on the matrix, its one verdict stands for both.
    matrix_trusted = getattr(fit, "matrix_trusted", fit.trusted)
    return {"places": fit.places, "trusted": fit.trusted, "matrix_trusted": matrix_trusted}


def main() -> None:
    if Path(shredlit.__file__).parent.parent.resolve() != Path(os.environ["PYTHONPATH"]).resolve():
        raise RuntimeError(f"the wrong package was imported: {shredlit.__file__}")
    heaps = pickle.load(sys.stdin.buffer)
    pickle.dump([outcome(rows, cols) for rows, cols in heaps], sys.stdout.buffer)


if __name__ == "__main__":
    main()
