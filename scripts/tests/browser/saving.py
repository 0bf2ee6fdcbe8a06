"""Open, run, unfold and save chapters in the JupyterLab of `make lab`. Git must then show only what the reader edited.

`make browser-test` tries a few chapters. To try every one, run `.venv/bin/python -m scripts.tests.browser.saving`.
"""

import json
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Error, Page

from scripts.tests.browser.chromium import chromium, report
from scripts.tests.browser.lab import jupyter_lab
from scripts.tests.browser.servers import scratch_checkout
from scripts.tests.project_files import ROOT, commit_all, git

# Two chapters with a widget, one with folded solutions, and one with sweeps, tables and figures.
CHAPTERS = [
    "tour.ipynb",
    "2_algorithm/08_explorer.ipynb",
    "3_proofs/07_theorem_1.ipynb",
    "5_experiments/20_template.ipynb",
]
EDITED = "3_proofs/05_lemma_6.ipynb"
CONTENT = "jupyterapp.shell.currentWidget.content.model.toJSON()"


def command(page: Page, name: str) -> None:
    """Do what an entry of JupyterLab's menus does, and wait until it is done."""
    start = "(name) => { window.done = false; jupyterapp.commands.execute(name).then(() => (done = true)) }"
    page.evaluate(start, name)
    page.wait_for_function("window.done")  # unlike `evaluate`, this gives up in time


@contextmanager
def opened(browser: Browser, server: tuple[str, str], name: str) -> Iterator[Page]:
    address, token = server
    with browser.new_context(viewport={"width": 1200, "height": 900}) as context:
        context.set_default_timeout(120_000)
        context.route(lambda url: not url.startswith(address), lambda route: route.abort())
        page = context.new_page()
        page.goto(f"{address}lab/tree/{name}?token={token}&reset")
        page.wait_for_function("(name) => window.jupyterapp?.shell.currentWidget?.context?.path === name", arg=name)
        page.wait_for_function("jupyterapp.shell.currentWidget.sessionContext.session?.kernel?.status === 'idle'")
        yield page
        page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")


def run_unfold_and_save(page: Page, file: Path) -> list[str]:
    """The faults are the steps that did not happen, without which an unchanged file would show nothing."""
    saved_at = file.stat().st_mtime_ns
    for name in ["notebook:run-all-cells", "notebook:show-all-cell-code", "notebook:show-all-cell-outputs"]:
        command(page, name)
    faults = []
    for cell in page.evaluate(CONTENT)["cells"]:
        if cell["cell_type"] == "code" and cell["source"] and cell["execution_count"] is None:
            faults.append(f"cell {cell['id']} did not run")
        if cell["metadata"].get("jupyter", {}).get("source_hidden"):
            faults.append(f"cell {cell['id']} was not unfolded")
    command(page, "docmanager:save")
    if file.stat().st_mtime_ns == saved_at:
        faults.append("the notebook was not saved")
    return faults


def take_changes(checkout: Path) -> list[str]:
    """What git shows. The checkout is then put back, so that one fault is not reported for every chapter."""
    status = git(checkout, "status", "--porcelain").splitlines()
    difference = git(checkout, "diff", "--unified=0").splitlines()
    git(checkout, "stash", "--include-untracked")
    return [f"git shows: {line[:150]}" for line in [*status, *difference[4:24]]]


def reading_faults(browser: Browser, server: tuple[str, str], checkout: Path, name: str) -> list[str]:
    with opened(browser, server, name) as page:
        faults = run_unfold_and_save(page, checkout / "nbs" / name)
    return faults + take_changes(checkout)


def editing_faults(browser: Browser, server: tuple[str, str], checkout: Path, name: str) -> list[str]:
    """A cell that the reader types is saved with its output, and every other cell stays as it was."""
    file = checkout / "nbs" / name
    before = json.loads(file.read_text(encoding="utf-8"))
    with opened(browser, server, name) as page:
        command(page, "notebook:insert-cell-above")
        command(page, "notebook:enter-edit-mode")
        page.keyboard.type("6 * 7")
        faults = run_unfold_and_save(page, file)
    after = json.loads(file.read_text(encoding="utf-8"))
    new = after["cells"].pop(0)
    results = [output.get("data") for output in new.get("outputs", [])]
    if new["source"] != ["6 * 7"] or results != [{"text/plain": ["42"]}]:
        faults.append(f"the new cell was saved as {new}")
    if after != before:
        faults.append("more was saved than the new cell")
    take_changes(checkout)
    return faults


def saving_faults(browser: Browser, chapters: Sequence[str] = CHAPTERS) -> dict[str, list[str]]:
    trials = [(f"running and saving {name}", reading_faults, name) for name in chapters]
    trials.append((f"editing and saving {EDITED}", editing_faults, EDITED))
    faults = {}
    with scratch_checkout() as checkout:
        commit_all(checkout)
        with jupyter_lab(checkout) as server:
            for title, trial, name in trials:
                try:
                    faults[title] = trial(browser, server, checkout, name)
                except Error as error:
                    faults[title] = [f"the browser gave up: {error.message}"]
        log = (checkout.parent / "log").read_text(encoding="utf-8")
    faults["the save hook does not fail"] = [line for line in log.splitlines() if "Pre-save hook" in line]
    return faults


def every_chapter() -> list[str]:
    """The notebooks with code, outside the internals."""
    names = []
    for path in sorted((ROOT / "nbs").rglob("[!_]*.ipynb")):
        name = path.relative_to(ROOT / "nbs").as_posix()
        is_chapter = not name.startswith("internals/") and ".ipynb_checkpoints" not in name
        if is_chapter and '"cell_type": "code"' in path.read_text(encoding="utf-8"):
            names.append(name)
    return names


if __name__ == "__main__":
    with chromium() as browser:
        sys.exit(report(saving_faults(browser, sys.argv[1:] or every_chapter())))
