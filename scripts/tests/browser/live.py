"""Run the live cells of the site in _docs/, and use their buttons as a reader would. It also runs by itself:

python -m scripts.tests.browser.live
"""

import json
import re
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from nbdev.config import nbpath2html
from playwright.sync_api import Locator, Page

from scripts.tests.browser.chromium import PHONE, chromium, report, watched
from scripts.tests.browser.pages import IS_DARK, SCRIPTS, SITE
from scripts.tests.browser.servers import SUB_PATH, like_github_pages
from scripts.tests.project_files import ROOT
from shredlit.theory.findings import MEDIA_TYPE

PATIENCE = 240_000  # in milliseconds, for a first Run on a busy machine
# One Python serves all pages, with a fresh session for each. Starting one for every page would take minutes.
RUN_PAGE = """async (address) => {
  const { Python } = await import(new URL("live/python.js", document.baseURI));
  const html = new DOMParser().parseFromString(await (await fetch(address)).text(), "text/html");
  const page = JSON.parse(html.getElementById("live-page").textContent);
  (window.python ??= new Python(page)).open(page);
  const found = {};
  for (const [index, { id, is_live }] of page.cells.entries()) {
    if (!is_live || !html.querySelector(`.live-${id} .code-copy-outer-scaffold`)) continue;
    for await (const { outputs } of python.run(index, {}, new AbortController().signal, () => {})) found[id] = outputs;
  }
  return found;
}"""


def comparable(text: str) -> str:
    """Line breaks may fall elsewhere, and NumPy names another integer type where the default has 32 bits."""
    return re.sub(r",\s*dtype=int(32|64)|\s", "", text)


def stored(cell: dict[str, Any]) -> tuple[str, list[dict]]:
    """A cell's stored text, and its reports."""
    text, reports = "", []
    for output in cell["outputs"]:
        data = output.get("data", {})
        if MEDIA_TYPE in data:
            reports.append(data[MEDIA_TYPE])
        else:
            text += "".join(output.get("text") or data["text/plain"])
    return comparable(text), reports


def shown(outputs: list[dict[str, Any]]) -> tuple[str, list[dict]]:
    texts = [output.get("text") or "".join(map("".join, output.get("lines", []))) for output in outputs]
    return comparable("".join(texts)), [output["report"] for output in outputs if output["kind"] == "report"]


def every_cell_faults(page: Page, base: str) -> list[str]:
    page.goto(f"{base}index.html")
    faults, count = [], 0
    for notebook in sorted((ROOT / "nbs").rglob("[!_.]*.ipynb")):
        cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
        live = [cell for cell in cells if cell["cell_type"] == "code" and "#| live\n" in cell["source"]]
        if not live or ".ipynb_checkpoints" in notebook.parts:
            continue
        name = nbpath2html(notebook.relative_to(ROOT / "nbs")).as_posix()
        found = page.evaluate(RUN_PAGE, base + name)
        count += len(live)
        for cell in live:
            if cell["id"] not in found:
                faults.append(f"{name}: cell {cell['id']} has no Run button")
            elif shown(found[cell["id"]]) != stored(cell):
                faults.append(f"{name}: cell {cell['id']} shows {shown(found[cell['id']])}, and not {stored(cell)}")
    return faults if count else ["the book has no live cell"]


def cell_with(page: Page, code: str) -> Locator:
    """The live cell that has this code before it is edited."""
    return page.locator(".cell.live", has=page.locator("pre.sourceCode", has_text=code))


def outcome(cell: Locator) -> str:
    """Wait until the cell has finished, and give the words beside its buttons."""
    cell.get_by_role("button", name="Run").wait_for(timeout=PATIENCE)
    return cell.locator(".live-status").inner_text()


def run_as(cell: Locator, code: str) -> None:
    cell.get_by_role("button", name="Edit").click()
    cell.locator("textarea").fill(code)
    cell.get_by_role("button", name="Run").click()


def formulas_in(part: Locator) -> str:
    return part.evaluate("(part) => MathJax.startup.document.getMathItemsWithin(part).map((item) => item.math).join()")


def requests_of(page: Page) -> list[str]:
    """A list that grows by each file of live/ that the page or its worker asks for."""
    asked: list[str] = []
    page.context.on("request", lambda request: asked.append(request.url) if "/live/" in request.url else None)
    return asked


def lemma_faults(page: Page, base: str) -> list[str]:
    """With the keyboard alone, change the 3 of Lemma 6 to a 2. Then put it back."""
    asked = requests_of(page)
    page.goto(f"{base}3_proofs/lemma_6.html")
    page.evaluate("MathJax.startup.promise")
    faults = [f"{address} was loaded before it was needed" for address in asked]
    cell = cell_with(page, "bound = 3 / sqrt(mu)")
    as_stored = cell.locator(".cell-output").inner_text(), formulas_in(cell.locator(".report"))
    cell.get_by_role("button", name="Edit").press("Enter")
    cell.locator("textarea:focus").wait_for()
    for key in ["ArrowDown", *["ArrowRight"] * len("bound = "), "Delete", "2", "Shift+Enter"]:
        page.keyboard.press(key)
    outcome(cell)
    if cell.locator(".report-line.holds").count() != 3 or cell.locator(".report-line.fails").count() != 1:
        return [*faults, f"the altered lemma gives: {cell.inner_text()}"]
    if "2.414 < 2" not in formulas_in(cell.locator(".counterexample")):
        faults.append("the counterexample is not typeset")

    page.keyboard.press("Escape")
    if not cell.locator(".live-run:focus").count():
        faults.append("Escape does not leave the editor")
    cell.get_by_role("button", name="Reset").click()
    if cell.locator("textarea, .report-line.fails").count() or not cell.locator("pre.sourceCode").is_visible():
        faults.append("Reset does not bring the code and its stored output back")
    cell.get_by_role("button", name="Run").click()
    outcome(cell)
    again = cell.locator(".cell-output").inner_text(), formulas_in(cell.locator(".report"))
    if [re.sub(r"\\displaystyle|[\s,]|\{\}", "", text) for text in as_stored] != [
        re.sub(r"\\displaystyle|[\s,]|\{\}", "", text) for text in again
    ]:
        faults.append(f"a run is laid out as {again}, and the stored output as {as_stored}")
    return faults


def tour_faults(page: Page, base: str) -> list[str]:
    """On a phone, in the dark theme: a matrix of one's own, an edit to the algorithm, errors, and an endless loop."""
    asked, faults = requests_of(page), []
    page.set_viewport_size(PHONE)
    page.emulate_media(color_scheme="dark")
    page.goto(f"{base}tour.html")
    page.wait_for_function(IS_DARK)
    mine, algorithm = cell_with(page, "my_rows, my_cols ="), cell_with(page, "def valid_pairs")
    count_pairs = 'len(list(valid_pairs(*shredlit.shred(["10", "01"]), p=0.5)))'
    for code, expected in [
        (count_pairs, "2"),
        ('print("<b>$x$</b>")', "<b>$x$</b>"),
        ("def f():\n    return 1 / 0\nf()", "Line 3: f()\nLine 2: return 1 / 0\nZeroDivisionError: division by zero"),
        ("rows +", "Line 1: rows +\nSyntaxError: invalid syntax"),
        ("plt.show()", "this needs matplotlib, which the browser lacks"),
    ]:
        run_as(mine, code)
        outcome(mine)
        if expected not in (text := mine.locator(".cell-output").inner_text()):
            faults.append(f"{code!r} shows {text!r}")
    faults += page.evaluate((SCRIPTS / "inspect_phone.js").read_text(encoding="utf-8"))

    algorithm.get_by_role("button", name="Edit").click()
    algorithm.locator("textarea").fill("def valid_pairs(rows, cols, p):\n    return range(7)")
    run_as(mine, count_pairs)
    outcome(mine)
    if mine.locator(".cell-output").inner_text().strip() != "7":
        faults.append("a cell does not use the edit to the cell above it")
    algorithm.get_by_role("button", name="Reset").click()

    run_as(mine, "while True:\n    pass")
    mine.locator(".live-status", has_text="Running…").wait_for()
    mine.get_by_role("button", name="Stop").click()
    stopped = outcome(mine)
    run_as(mine, count_pairs)
    if "Stopped" not in stopped or outcome(mine) != "Done." or mine.locator(".cell-output").inner_text().strip() != "2":
        faults.append(f"after an endless loop it said {stopped!r}, and then {mine.inner_text()!r}")
    return faults + [f"the tour loads {address}" for address in asked if re.search("sympy|z3|flint", address)]


def failure_faults(page: Page, base: str) -> list[str]:
    """A download that fails, and a browser without WebAssembly, each get a message. The stored output stays."""
    faults = []
    page.context.route("**/numpy-*.whl", lambda route: route.fulfill(body="cut short"))
    for expected, script in [("did not arrive whole", ""), ("cannot run Python", "delete window.WebAssembly")]:
        page.goto(f"{base}tour.html")
        page.evaluate(script or "0")
        cell = cell_with(page, "my_rows, my_cols =")
        cell.get_by_role("button", name="Run").click()
        if expected not in (said := outcome(cell)) or "Valid pairs" not in cell.locator(".cell-output").inner_text():
            faults.append(f"the page should say {expected!r} and keep its output, but says {said!r}")
    return faults


def live_faults() -> dict[str, list[str]]:
    trials = {
        "live cells: changing Lemma 6": lemma_faults,
        "live cells: the tour on a phone": tour_faults,
        "live cells: when Python cannot start": failure_faults,
        "live cells: each gives its stored output": every_cell_faults,
    }
    faults: dict[str, list[str]] = {title: [] for title in trials}
    with tempfile.TemporaryDirectory() as top, like_github_pages(Path(top)) as base, chromium() as browser:
        Path(top, SUB_PATH).parent.mkdir(parents=True)
        Path(top, SUB_PATH).symlink_to(SITE)
        for title, trial in trials.items():
            start = time.perf_counter()
            with watched(browser, base, faults[title]) as page:
                faults[title] += trial(page, base)
            print(f"{title} took {time.perf_counter() - start:.0f} s", flush=True)
    return faults


if __name__ == "__main__":
    sys.exit(report(live_faults()))
