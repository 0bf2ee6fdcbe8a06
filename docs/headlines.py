"""The front page's table of speeds, made from the stored benchmark."""

import json
import math
from pathlib import Path
from typing import Any

from IPython.display import Markdown

from docs.docstrings import table

STORED = Path(__file__).resolve().parent.parent / "nbs/6_solver/data/benchmarks.json"
TOOLS = ["reconstruct", "bliss", "Traces"]
RANDOM_AND_REGULAR = {  # each is the largest input of its family
    "p = 1.2 log n / n": "{n:,} × {n:,}, random with p = 1.2 log n / n",
    "p = 1/2": "{n:,} × {n:,}, random with p = 1/2",
    "projective planes": "A projective plane with {n:,} points",
}
Times = dict[str, float]  # the seconds of each tool that was run; infinite if it was stopped


def times_of(lines: list[dict[str, Any]]) -> Times:
    return {line["contender"]: line.get("seconds", math.inf) for line in lines}


def shown(seconds: float | None, cut_off: float) -> str:
    if seconds is None:
        return "not run"
    if math.isinf(seconds):
        return f"over {cut_off} s"
    return f"{seconds:.2g} s" if seconds >= 0.0995 else f"{1000 * seconds:.2g} ms"


def ratio_to_best_rival(times: Times) -> float:
    return times["reconstruct"] / min(seconds for tool, seconds in times.items() if tool != "reconstruct")


def speeds() -> Markdown:
    """Three families at their largest size, and the real matrices with the median and the best result for us."""
    stored = json.loads(STORED.read_text(encoding="utf-8"))
    rows: dict[str, Times] = {}
    for family, title in RANDOM_AND_REGULAR.items():
        lines = [line for line in stored["growth"] if line["family"] == family]
        n = max(line["n"] for line in lines)
        rows[title.format(n=n)] = times_of([line for line in lines if line["n"] == n])

    names = dict.fromkeys(line["input"] for line in stored["real"])
    real = {name: times_of([line for line in stored["real"] if line["input"] == name]) for name in names}
    ranked = sorted(real, key=lambda name: ratio_to_best_rival(real[name]))
    remark = ""
    if ranked:
        for name, role in [(ranked[len(ranked) // 2], "our median"), (ranked[0], "our best")]:
            rows[f"`{Path(name).stem}`, {role} of {len(real)} real sparse matrices"] = real[name]
        wins = sum(ratio_to_best_rival(times) < 1 for times in real.values())
        remark = f"`reconstruct` is the fastest of the three on {wins} of those {len(real)} real matrices."

    cells = [[title, *(shown(times.get(tool), stored["cut_off"]) for tool in TOOLS)] for title, times in rows.items()]
    machine = f"Measured on {stored['hardware']}."
    return Markdown(f"{table(['Input', '`reconstruct`', 'bliss', 'Traces'], cells)}\n\n{machine} {remark}")
