"""Open chapters in the JupyterLab that `make lab` starts, look for raw or garbled markup, and read one."""

import json
import secrets
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import nbformat
from playwright.sync_api import Browser, Error, expect

from scripts.tests.browser.servers import free_port, scratch_checkout, serving

CHAPTERS = ("tour.ipynb", "3_proofs/07_theorem_1.ipynb")
CONFIG = {
    "ServerApp": {"ip": "127.0.0.1", "allow_root": True, "open_browser": False},
    "LabApp": {
        "open_browser": False,
        "expose_app_in_browser": True,  # as `jupyterapp`, through which a test gives commands
        "extension_manager": "readonly",
        "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
    },
}
SETTINGS = {
    "notebook-extension/tracker": {"windowingMode": "none"},  # draw every cell, not only those in view
    "apputils-extension/notification": {"fetchNews": "false"},
}
# The test tests itself: each of these faults must be reported for a notebook with this Markdown.
PLANTED = {
    "a quote's > is inside a formula": "> $$\n> x = 1\n> $$",
    "formula error": r"$\frac{1}$",
    "raw markup": "::: {.callout-note}",
}
INSPECTION = r"""() => [...document.querySelectorAll(".jp-Notebook .jp-RenderedMarkdown")].flatMap((cell) => {
  const faults = [...cell.querySelectorAll("mjx-merror")].map((error) => `formula error: ${error.dataset.mjxError}`);
  for (const formula of cell.querySelectorAll("blockquote mjx-container[display] mjx-math")) {
    const signs = [...formula.querySelectorAll("mjx-c")];
    if (signs.at(-1)?.matches(".mjx-c3E")) faults.push("a quote's > is inside a formula: write it on one line");
  }
  const prose = cell.cloneNode(true);
  for (const part of prose.querySelectorAll("pre, code, mjx-container")) part.remove();
  const raw = prose.textContent.match(/.{0,30}(\$\S|\S\$|:::|\*\*\w|\\[a-zA-Z]{2,}|\[@|@fig-|\{#|\]\().{0,30}/);
  return raw ? [...faults, `raw markup: ${raw[0]}`] : faults;
})"""


@contextmanager
def jupyter_lab(checkout: Path) -> Iterator[tuple[str, str]]:
    """A JupyterLab for a scratch checkout, which keeps its own files beside that: its address and its token."""
    home = checkout.parent
    for name, values in SETTINGS.items():
        file = home / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        file.parent.mkdir(parents=True)
        file.write_text(json.dumps(values), encoding="utf-8")
    (home / "config").mkdir()
    (home / "config" / "jupyter_lab_config.json").write_text(json.dumps(CONFIG), encoding="utf-8")
    places = ["JUPYTERLAB_SETTINGS", "JUPYTERLAB_WORKSPACES", "JUPYTER_RUNTIME", "JUPYTER_CONFIG", "JUPYTER_DATA"]
    variables = {f"{place}_DIR": str(home / place.partition("_")[2].lower()) for place in places}
    port, token = free_port(), secrets.token_hex()
    with serving("lab", checkout, port, variables | {"JUPYTER_PORT": str(port), "JUPYTER_TOKEN": token}) as address:
        yield address, token


def opened(
    browser: Browser, address: str, token: str, notebook: Path, name: str, screenshots: Path | None
) -> list[str]:
    cells = nbformat.read(notebook, 4).cells
    last = sum(cell.cell_type == "markdown" and "jupyter" not in cell.metadata for cell in cells) - 1
    with browser.new_context(viewport={"width": 1200, "height": 4000}) as context:
        context.set_default_timeout(120_000)
        context.route(lambda url: not url.startswith(address), lambda route: route.abort())
        page = context.new_page()
        page.goto(f"{address}lab/tree/{name}?token={token}&reset")
        page.locator(".jp-MarkdownCell .jp-RenderedMarkdown").nth(last).wait_for(state="attached")
        page.locator(".jp-Notebook mjx-container").first.wait_for(state="attached")
        seen, faults = None, page.evaluate(INSPECTION)
        while faults != seen:  # until the typesetting has settled
            page.wait_for_timeout(1500)
            seen, faults = faults, page.evaluate(INSPECTION)
        if screenshots:
            page.screenshot(path=screenshots / "lab" / f"{name.removesuffix('.ipynb').replace('/', '-')}.png")
    return faults


def reading_faults(browser: Browser, address: str, token: str, name: str) -> list[str]:
    """Solutions are folded, and a link leads to its lemma."""
    with browser.new_context(viewport={"width": 1200, "height": 700}) as context:
        context.route(lambda url: not url.startswith(address), lambda route: route.abort())
        page = context.new_page()
        page.goto(f"{address}lab/tree/{name}?token={token}&reset")
        try:
            page.locator(".jp-InputPlaceholder", has_text="#| solution").first.wait_for(state="attached")
            page.locator(".jp-Notebook-ExecutionIndicator[data-status=idle]").wait_for(timeout=120_000)
            page.locator("a[href*='#cell-id=lemma-2']").first.click()
            expect(page.locator("p", has_text="There is a constant")).to_be_in_viewport(timeout=60_000)
        except (Error, AssertionError) as error:
            return [str(error)]
    return []


def lab_faults(
    browser: Browser, chapters: Sequence[str] = CHAPTERS, screenshots: Path | None = None
) -> dict[str, list[str]]:
    with scratch_checkout() as checkout:
        copy = checkout / "nbs"
        planted = nbformat.read(copy / "tour.ipynb", 4)
        planted.cells = list(map(nbformat.v4.new_markdown_cell, PLANTED.values()))
        nbformat.write(planted, copy / "planted.ipynb")
        with jupyter_lab(checkout) as server:
            faults = {
                f"{name} in JupyterLab": opened(browser, *server, copy / name, name, screenshots)
                for name in [*chapters, "planted.ipynb"]
            }
            faults["reading in JupyterLab"] = reading_faults(browser, *server, CHAPTERS[1])
    caught = "\n".join(faults.pop("planted.ipynb in JupyterLab"))
    return faults | {"planted faults are caught in JupyterLab": [kind for kind in PLANTED if kind not in caught]}
