"""Write with `make serve` running, and see the pages follow."""

import re
from pathlib import Path

import nbformat
from playwright.sync_api import Browser, Error, Page

from scripts.tests.browser.servers import free_port, scratch_checkout, serving

CHAPTER, NEW_CHAPTER = "nbs/1_problem/02_model.ipynb", "nbs/1_problem/04_newcomer.ipynb"


def write(page: Page, address: str, checkout: Path) -> None:
    page.goto(f"{address}1_problem/model.html")
    page.locator("main mjx-container").first.wait_for()
    page.locator(".live-run:visible").last.click()
    page.locator(".live-status", has_text="Done.").last.wait_for()

    notebook = nbformat.read(checkout / CHAPTER, 4)
    notebook.cells.append(nbformat.v4.new_markdown_cell("A sentence that was saved just now."))
    (checkout / CHAPTER).write_text("{", encoding="utf-8")  # a file that is no notebook must not stop the server
    page.wait_for_timeout(1500)
    nbformat.write(notebook, checkout / CHAPTER)
    page.get_by_text("A sentence that was saved just now.").wait_for()

    notebook.cells = [nbformat.v4.new_markdown_cell("# A newcomer\n\n> Its summary.\n\nIt uses Lemma 6.")]
    nbformat.write(notebook, checkout / NEW_CHAPTER)
    page.locator("#quarto-sidebar").get_by_role("link", name="A newcomer").click()
    page.locator("main a.mention", has_text=re.compile(r"Lemma\s6")).wait_for()


def serve_faults(browser: Browser) -> list[str]:
    port = free_port()
    with (
        scratch_checkout() as checkout,
        serving("serve", checkout, port, {"PORT": str(port)}) as address,
        browser.new_context() as context,
    ):
        context.set_default_timeout(120_000)
        context.route(lambda url: not url.startswith(address), lambda route: route.abort())
        try:
            write(context.new_page(), address, checkout)
        except Error as error:
            return [error.message, (checkout.parent / "log").read_text(encoding="utf-8")]
    return []
