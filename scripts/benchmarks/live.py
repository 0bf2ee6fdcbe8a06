"""Measure the live cells of the site in _docs/: what a first Run downloads, and how long a reader waits.

python -m scripts.benchmarks.live

Python starts afresh on each page, so this takes about eight minutes. Name pages, such as 3_proofs/lemma_2.html, to time
the later cells of those alone.
"""

import json
import statistics
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser, Locator

from scripts.tests.browser.chromium import chromium
from scripts.tests.browser.live import cell_with, outcome
from scripts.tests.browser.pages import SITE
from scripts.tests.browser.servers import SUB_PATH, like_github_pages

FIRST_RUNS = {"tour.html": "my_rows, my_cols =", "3_proofs/lemma_6.html": "bound = 3 / sqrt(mu)"}


def seconds_to_run(cell: Locator) -> float:
    start = time.perf_counter()
    cell.locator(".live-run").evaluate("(button) => button.click()")
    cell.page.wait_for_function("!document.querySelector('.is-running')", timeout=0)
    seconds = time.perf_counter() - start
    if outcome(cell) != "Done.":
        raise SystemExit(f"a cell of {cell.page.url} has failed")
    return seconds


def first_run(browser: Browser, base: str, name: str, code: str) -> tuple[float, float]:
    """Megabytes and seconds, in a window with an empty cache."""
    files = set()
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(base + name, wait_until="networkidle")
        context.on("request", lambda request: files.add(request.url.removeprefix(base)))
        seconds = seconds_to_run(cell_with(page, code))
    return sum((SITE / file).stat().st_size for file in files if file.startswith("live/")) / 1e6, seconds


def later_runs(browser: Browser, base: str, name: str) -> list[float]:
    """The seconds for each cell of a proof but the first, when they are run in order, each for the first time."""
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(base + name)
        cells = page.locator(".cell.live.unfolded:has(.report):not(.solution *)").all()
        return [seconds_to_run(cell) for cell in cells][1:]


def main() -> None:
    with tempfile.TemporaryDirectory() as top, like_github_pages(Path(top)) as base, chromium() as browser:
        Path(top, SUB_PATH).parent.mkdir(parents=True)
        Path(top, SUB_PATH).symlink_to(SITE)
        for name, code in FIRST_RUNS.items():
            megabytes, seconds = map(statistics.median, zip(*(first_run(browser, base, name, code) for _ in range(3))))
            print(f"{name}: {megabytes:.1f} MB, and {seconds:.1f} s to the first result (median of 3)", flush=True)
        names = sys.argv[1:] or sorted(path.relative_to(SITE).as_posix() for path in SITE.glob("[34]_*/*.html"))
        times = {name: later_runs(browser, base, name) for name in names}
    every = sorted(seconds for each in times.values() for seconds in each)
    print(f"{len(every)} later cells of proofs: median {statistics.median(every):.1f} s, longest {every[-1]:.1f} s")
    print(f"{sum(seconds > 2 for seconds in every)} took over 2 s:")
    print(json.dumps({name: [round(seconds, 1) for seconds in each if seconds > 2] for name, each in times.items()}))


if __name__ == "__main__":
    main()
