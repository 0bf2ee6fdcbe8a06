"""Build a few pages for a known address, serve them there, and check the sitemap, the previews and the 404 page."""

import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from playwright.sync_api import Browser, Page

from scripts.tests.browser.chromium import watched
from scripts.tests.browser.servers import SUB_PATH, borrowing, like_github_pages, scratch_checkout

# The notebooks that are kept, and their pages. Quarto fails unless each pattern of the sidebar has a page.
PAGES = {
    "index.ipynb": "index.html",
    "tour.ipynb": "tour.html",
    "1_problem/index.ipynb": "1_problem/index.html",
    "1_problem/02_model.ipynb": "1_problem/model.html",
    "guide/index.ipynb": "guide/index.html",
    "reference/index.ipynb": "reference/index.html",
    "internals/index.ipynb": "internals/index.html",
    "internals/core/index.ipynb": "internals/core/index.html",
}


def build(checkout: Path, address: str) -> list[str]:
    for notebook in list((checkout / "nbs").rglob("*.ipynb")):
        if notebook.relative_to(checkout / "nbs").as_posix() not in PAGES:
            notebook.unlink()
    command = ["make", "preview", f"SITE_URL={address.rstrip('/')}"]  # GitHub gives it without the last slash
    done = subprocess.run(command, cwd=checkout, env=borrowing(), capture_output=True, encoding="utf-8")
    return [f"make preview failed:\n{done.stdout}{done.stderr}"] if done.returncode else []


def sitemap_faults(page: Page, address: str) -> list[str]:
    response = page.request.get(f"{address}sitemap.xml")
    if not response.ok:
        return ["there is no sitemap"]
    listed = sorted(entry.text or "" for entry in ElementTree.fromstring(response.body()).findall("{*}url/{*}loc"))
    expected = sorted(address + name for name in PAGES.values())
    return [] if listed == expected else [f"the sitemap lists {listed}, and should list {expected}"]


def preview_faults(page: Page, address: str, name: str, title: str) -> list[str]:
    page.goto(address + name)
    tags = dict(
        page.locator("meta[property]").evaluate_all(
            "(tags) => tags.map((t) => [t.attributes.property.value, t.content])"
        )
    )
    faults = []
    if title not in tags.get("og:title", "") or not tags.get("og:description"):
        faults.append(f"the preview of {name} lacks its title or its summary: {tags}")
    image = tags.get("og:image", "")
    if not image.startswith(address) or not page.request.get(image).body().startswith(b"\x89PNG"):
        faults.append(f"the preview of {name} has no picture at {image!r}")
    return faults


def missing_page_faults(page: Page, address: str) -> list[str]:
    """The page is shown at any depth, so its style sheets, links and search must not start from where it is."""
    page.goto(f"{address}no/such/page.html")
    if not page.get_by_role("heading", name="Page not found").count():
        return ["there is no 404 page"]
    has_typeface = page.evaluate("""document.fonts.load('1em "Source Serif 4"').then((found) => found.length > 0)""")
    page.locator("main").get_by_role("link", name="The tour").click()
    page.wait_for_url(f"{address}tour.html")
    page.go_back()
    page.locator("#quarto-search input").fill("model")
    page.locator(".aa-Panel a[href*='model.html']").first.click()
    page.wait_for_url(f"{address}1_problem/model.html*")
    return [] if has_typeface else ["the 404 page lacks the book's typeface"]


def publishing_faults(browser: Browser) -> list[str]:
    with scratch_checkout() as checkout, tempfile.TemporaryDirectory() as top, like_github_pages(Path(top)) as address:
        if faults := build(checkout, address):
            return faults
        Path(top, SUB_PATH).parent.mkdir(parents=True)
        Path(top, SUB_PATH).symlink_to(checkout / "_docs")
        with watched(browser, address, faults) as page:
            faults += sitemap_faults(page, address)
            faults += preview_faults(page, address, "index.html", "shredlit")
            faults += preview_faults(page, address, "1_problem/model.html", "model")
            faults += missing_page_faults(page, address)
    return [fault for fault in faults if not fault.endswith("no/such/page.html")]  # Chromium reports the status 404
