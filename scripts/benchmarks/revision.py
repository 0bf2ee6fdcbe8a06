"""Time the package as it is and as it was at a git revision, on the same inputs, each in a process of its own."""

import io
import os
import pickle
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
TURNS = 3  # the two packages take turns, so that a busy moment does not fall on one alone
Times = dict[str, float]


def exists(revision: str) -> bool:
    command = ["git", "cat-file", "-e", f"{revision}:shredlit/__init__.py"]
    return subprocess.run(command, cwd=ROOT, capture_output=True).returncode == 0


def unpack(revision: str, folder: Path) -> None:
    """Put the package as it was at `revision` into `folder`."""
    archive = subprocess.check_output(["git", "archive", revision, "shredlit"], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        for member in filter(tarfile.TarInfo.isfile, files):
            path = folder / member.name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(files.extractfile(member).read())  # type: ignore[union-attr]


def _measure(strips: dict[str, Any], sweeps: dict[str, Any]) -> tuple[Times, dict[str, Any]]:
    """The time and the answer for each input, and a trial's for each sweep, with the package first on the path."""
    import shredlit

    if Path(shredlit.__file__).parent.parent.resolve() != Path(os.environ["PYTHONPATH"]).resolve():
        raise RuntimeError(f"the wrong package was imported: {shredlit.__file__}")
    works = {name: lambda pair=pair: shredlit.reconstruct(*pair).count for name, pair in strips.items()}
    works |= {name: lambda grid=grid: shredlit.sweep(**grid, progress=False) for name, grid in sweeps.items()}
    times, answers = {}, {}
    for name, work in works.items():
        runs: list[float] = []
        while len(runs) < 3 or (len(runs) < 15 and sum(runs) < 0.3):
            start = time.process_time()
            answers[name] = work()
            runs.append(time.process_time() - start)
        times[name] = min(runs) / (len(answers[name]) if name in sweeps else 1)
    return times, answers


def run_with_package(folder: Path, script: Path, request: Any) -> Any:
    """Run `script` with the package in `folder` first on its path. The request and the answer are pickled."""
    environment = os.environ | {"PYTHONPATH": str(folder)}
    return pickle.loads(subprocess.check_output([sys.executable, script], input=pickle.dumps(request), env=environment))


def _run(folder: Path, *inputs: dict[str, Any]) -> tuple[Times, dict[str, Any]]:
    return run_with_package(folder, Path(__file__), inputs)


def both(revision: str, strips: dict[str, Any], sweeps: dict[str, Any]) -> tuple[Times, Times]:
    """The times now and at `revision`. The counts and the sweeps' values must be the same."""
    with tempfile.TemporaryDirectory() as folder:
        unpack(revision, Path(folder))
        turns = [(_run(ROOT, strips, sweeps), _run(Path(folder), strips, sweeps)) for _ in range(TURNS)]
    (_, now), (_, then) = turns[0]
    if not all(
        now[name][old.columns].equals(old) if name in sweeps else now[name] == old for name, old in then.items()
    ):
        raise RuntimeError(f"the answers differ from those of {revision}")
    ours, theirs = ({name: min(times[name] for times, _ in side) for name in now} for side in zip(*turns))
    return ours, theirs


if __name__ == "__main__":
    pickle.dump(_measure(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
