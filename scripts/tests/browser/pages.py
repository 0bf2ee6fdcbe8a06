"""Serve _docs/ under a sub-path, as GitHub Pages does, and check every page in the Chromium found on PATH."""

import json
import os
import re
import shutil
import tempfile
from collections import ChainMap, Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from pathlib import Path
from urllib.parse import unquote, urldefrag, urlsplit

from playwright.sync_api import Browser, Page

from scripts.tests.browser.chromium import DESKTOP, PHONE, chromium, watched
from scripts.tests.browser.explorer import explorer_faults, small_explorer_faults
from scripts.tests.browser.servers import SUB_PATH, like_github_pages
from scripts.tests.project_files import ROOT

SCRIPTS = Path(__file__).resolve().parent
SITE = ROOT / "_docs"
# The page calls itself dark before the dark style sheets have arrived.
IS_DARK = """document.body.matches(".quarto-dark") && !document.getAnimations().length
  && [...document.querySelectorAll("link.quarto-color-scheme[rel=stylesheet]")].every((link) => link.sheet)"""

# The test tests itself: a copy of the landing page gets all of this markup, and each fault must be reported.
PLANTED = {
    "formula error": r'<span class="math">\(\nosuchcommand\)</span>',
    "formula not typeset": r'<span class="math">\(x</span>',
    "image not loaded": '<img src="missing.png" alt="Missing">',
    "image without alt text": '<img src="images/logo.svg">',
    "a figure is missing": "",  # planted in the copy's notebook
    "raw directive": '<div class="cell-code"><pre class="code-with-copy">#| export</pre></div>',
    "a mention is not a link": "<p> See Lemma 99.</p>",
    "a figure has no number": '<div class="cell"><img src="images/logo.svg" alt="A logo"></div>',
    "raw markup": "<p>$x^2$</p>",
    "a solution is not folded": '<details class="solution" open></details>',
    "an exercise is hidden": '<details class="solution"><div class="is-exercise"></div></details>',
    "console error": '<script>console.error("planted")</script>',
    "script error": '<script>throw new Error("planted")</script>',
    "request outside the site": "<script>fetch(`http://localhost:${location.port}/`).catch(() => {})</script>",
    "broken link": '<a href="missing.html">link</a>',
    "link leaves the sub-path": '<a href="/index.html">link</a>',
    "no such file in the repository": '<a class="to-repository" title="nbs">link</a>',
    "missing anchor": '<a href="index.html#missing">link</a>',
    "too wide for a phone": '<div style="width: 600px">wide</div>',
    "a formula is cut off": r'<p style="width: 9px; overflow: auto"><i class="cell-output-display">\(abcd\)</i></p>',
    "a table is cut off": '<table style="max-width: 9px; box-shadow: none"><tr><td>wide</td></tr></table>',
    "a list has lost its bullets": '<ul><li style="overflow: hidden">item</li></ul>',
    "a word is broken": '<p style="width: 20px">planted</p>',
    "too little contrast": '<p style="color: black">black</p>',
}


@dataclass
class Visit:
    faults: list[str] = field(default_factory=list)
    anchors: list[str] = field(default_factory=list)
    links: list[str] = field(default_factory=list)
    sources: list[str] = field(default_factory=list)
    statements: list[str] = field(default_factory=list)
    figures: int = 0
    notebook: str = ""


def photograph(page: Page, name: str, folder: Path) -> None:
    for look, size, scheme in [("desktop", DESKTOP, "light"), ("dark", DESKTOP, "dark"), ("phone", PHONE, "light")]:
        page.set_viewport_size(size)
        page.emulate_media(color_scheme=scheme)
        file = folder / look / f"{name.removesuffix('.html').replace('/', '-')}.png"
        page.screenshot(path=file, full_page=True, animations="disabled")


def visit(browser: Browser, base: str, names: list[str], screenshots: Path | None = None) -> dict[str, Visit]:
    """The pages in turn, in one tab: a new window for each would take longer than the page."""
    heard: list[str] = []
    visits = {}
    with watched(browser, base, heard) as page:
        for name in names:
            page.set_viewport_size(DESKTOP)
            page.emulate_media(color_scheme="light")
            page.goto(base + name)
            seen = Visit(**page.evaluate((SCRIPTS / "inspect_page.js").read_text(encoding="utf-8")))
            page.set_viewport_size(PHONE)
            page.emulate_media(color_scheme="dark")
            page.wait_for_function(IS_DARK)
            seen.faults += page.evaluate((SCRIPTS / "inspect_phone.js").read_text(encoding="utf-8"))
            if screenshots:
                photograph(page, name, screenshots)
            visits[name] = replace(seen, faults=[*seen.faults, *heard])
            heard.clear()
    return {name: visits.get(name) or Visit([*heard, "the page was not checked"]) for name in names}


def visit_all(base: str, names: list[str], screenshots: Path | None) -> dict[str, Visit]:
    """Share the pages among a few browsers."""

    def share(first: int) -> dict[str, Visit]:
        with chromium() as browser:
            return visit(browser, base, names[first::workers], screenshots)

    with ThreadPoolExecutor(workers := min(os.cpu_count() or 1, 4)) as pool:
        return dict(sorted(ChainMap(*pool.map(share, range(workers))).items()))


def link_faults(seen: Visit, visits: dict[str, Visit], site: Path, base: str) -> Iterator[str]:
    yield from (f"no such file in the repository: {path}" for path in seen.sources if not (ROOT / path).is_file())
    for link in sorted({link for link in seen.links if urlsplit(link).netloc == urlsplit(base).netloc}):
        target, anchor = map(unquote, urldefrag(link.removeprefix(base)))
        target = target + "index.html" if (site / target).is_dir() else target
        if not link.startswith(base):
            yield f"link leaves the sub-path: {urlsplit(link).path}"
        elif not (site / target).is_file():
            yield f"broken link: {target}"
        elif anchor and target in visits and anchor not in visits[target].anchors:
            yield f"missing anchor: {target}#{anchor}"


def figure_faults(seen: Visit, site: Path, base: str) -> Iterator[str]:
    """A page shows as many figures as its notebook has stored, outside hidden cells."""
    if not (notebook := site / seen.notebook.removeprefix(base)).is_file():
        yield "the page offers no notebook"
        return
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    shown = (cell for cell in cells if not re.search(r"(?m)^#\| (hide$|widget)", "".join(cell["source"])))
    stored = sum("image/png" in output.get("data", {}) for cell in shown for output in cell.get("outputs", []))
    if seen.figures < stored:
        yield f"a figure is missing: the notebook has {stored}, and the page {seen.figures}"


def search_faults(page: Page) -> list[str]:
    """Type a word into the search box. The results must hold a proof, without raw TeX, and it must hold the word."""
    page.locator("#quarto-search input").fill("Chernoff")
    hit = page.locator(".aa-Panel a[href*='3_proofs/']").first
    hit.wait_for()
    raw = re.findall(r"\\[a-zA-Z(]+", page.locator(".aa-Panel").inner_text())
    hit.click()
    page.wait_for_url("**/3_proofs/**")
    page.locator("main", has_text="Chernoff").wait_for()
    faults = [f"raw TeX in the results: {raw[0]}"] if raw else []
    for words, home in [
        ("signature", "2_algorithm/signatures"),
        ("Theorem 1", "theorem_1"),
        ("threshold", "3_proofs/thr"),
    ]:
        page.reload()
        page.locator("#quarto-search input").fill(words)
        if home not in (first := page.locator(".aa-Panel a[href]").first.get_attribute("href") or ""):
            faults.append(f"a search for {words} leads to {first} first")
    return faults


def found_by(page: Page, words: str) -> tuple[list[str], str]:
    """The pages that a search lists, in order, and all that it quotes."""
    page.reload()
    page.evaluate("readSearchData().then(() => true)")  # until Quarto has its index, it shows "No results"
    page.locator("#quarto-search input").fill(words)
    page.locator(".aa-Panel :is(a[href], .quarto-search-no-results:not(.no-query))").first.wait_for()
    links = page.locator(".aa-Panel a[href]").evaluate_all("(links) => links.map((link) => link.pathname)")
    return list(dict.fromkeys(links)), page.locator(".aa-Panel").inner_text()


def statement_search_faults(page: Page) -> list[str]:
    """A search for a theorem lists each page that names it. Results show formulas, and give no solution away."""
    faults = []
    entries = json.loads((SITE / "search.json").read_text(encoding="utf-8"))
    for name, home in [("Theorem 1", "3_proofs/theorem_1.html"), ("Theorem A", "4_beyond/repair.html")]:
        pattern = re.compile(name.replace(" ", r"\s") + r"\b")
        naming = {entry["href"].partition("#")[0] for entry in entries if pattern.search(entry["text"])}
        listed, _ = found_by(page, name)
        missed = [other for other in sorted(naming) if not any(link.endswith(other) for link in listed)]
        if not listed:
            faults.append(f"a search for {name} finds nothing")
        elif missed or not listed[0].endswith(home):
            faults.append(f"a search for {name} starts with {listed[0]}, and misses {missed}")
    if "μ" not in (quoted := found_by(page, "Cantelli’s inequality, a variable")[1]) and "V/(V + t^2)" not in quoted:
        faults.append(f"a result shows no formula: {quoted[:300]}")
    if "birthday problem" not in json.dumps(entries) or "birthday" in found_by(page, "birthday problem")[1]:
        faults.append("the search quotes the solution of Lemma 3's first exercise, or that solution has changed")
    return faults


def preview_faults(page: Page) -> list[str]:
    """A lemma of another chapter shows under the pointer, and an equation under the focus."""
    faults = []
    link = page.locator("main a[href*='lemma_2.html#lemma-2']").first
    page.evaluate("MathJax.startup.promise")
    link.evaluate("(link) => link.scrollIntoView({ block: 'end', behavior: 'instant' })")
    link.hover()
    page.locator(".preview .statement:has(mjx-container)", has_text="Lemma 2").wait_for()
    box = page.locator(".preview").bounding_box()
    if box["y"] < 0 or box["y"] + box["height"] > DESKTOP["height"]:
        faults.append(f"a preview at the bottom of the window is out of sight: {box}")
    page.locator("main a.mention[href*='#equation-']").first.focus()
    page.locator(".preview .formula-number").wait_for()
    page.keyboard.press("Escape")
    if page.locator(".preview").count():
        faults.append("Escape leaves a preview open")
    return faults


def internals_faults(page: Page) -> list[str]:
    """The book's sidebar has one way into the internals. They have their own sidebar, and stay out of the search."""
    inward = page.locator("#quarto-sidebar a[href*='internals/']")
    entries = page.evaluate("fetch('search.json').then((response) => response.json())")
    faults = [f"the search holds {entry['href']}" for entry in entries if entry["href"].startswith("internals/")]
    faults += [f"the book's sidebar has {inward.count()} links into the internals"] * (inward.count() != 1)
    inward.first.click()
    page.locator("#quarto-sidebar a[href*='internals/engine/']").click()
    page.locator("#quarto-sidebar").get_by_role("link", name="Back to the book").wait_for()
    return faults


def phone_menu_faults(page: Page) -> list[str]:
    """On a phone the contents are behind a button, which must lead to them."""
    page.set_viewport_size(PHONE)
    page.locator("button.quarto-btn-toggle").click()
    page.locator("#quarto-sidebar").get_by_role("link", name="Why it works").click()
    page.wait_for_url(re.compile(r"/3_proofs/(index.html)?$"))
    return []


def code_switch_faults(page: Page) -> list[str]:
    """A proof opens with its chains and their code in view, and its tests folded. One switch shows or hides all."""
    faults = []
    code = page.locator("pre.sourceCode:visible")
    if not code.filter(has_text="bound = 3 / sqrt(mu)").count():
        faults.append("the code of the proof is not in view")
    if code.filter(has_text="lemma6.computes").count():
        faults.append("the code of a test at points is not folded")
    if page.locator(".report-line.holds:visible mjx-container").count() < 5:
        faults.append("the proved links are not typeset")
    seen = {"at first": code.count()}
    for choice in ("Show all", "Hide all"):
        page.get_by_role("button", name=choice).click()
        seen[choice] = code.count()
    if seen["Hide all"] > 0 or seen["at first"] >= seen["Show all"]:
        faults.append(f"blocks of code in view: {seen}")
    return faults


def front_page_faults(page: Page) -> list[str]:
    """The front page offers the PDF, links to a repository just when the build knew one, and has a dark theme."""
    pdf = page.request.get(page.get_by_role("link", name="PDF").first.evaluate("link => link.href")).body()
    last_way_in = page.locator("#three-ways-in li").last.bounding_box()
    launches = page.locator(".masthead a[href*='mybinder.org']").count()
    page.locator(".quarto-color-scheme-toggle:visible").click()
    page.wait_for_function("parseInt(getComputedStyle(document.body).backgroundColor.slice(4)) < 64")
    faults = ["the PDF is none"] * (not pdf.startswith(b"%PDF"))
    if last_way_in["y"] + last_way_in["height"] > DESKTOP["height"]:
        faults.append("the picture and the ways in do not fit the first screen")
    return faults + [f"{launches} launch links"] * (launches != bool(os.environ.get("GITHUB_REPOSITORY")))


def tried(browser: Browser, base: str, name: str, trial: Callable[[Page], list[str]]) -> list[str]:
    faults: list[str] = []
    with watched(browser, base, faults) as page:
        page.goto(base + name)
        faults += trial(page)
    return faults


def results(browser: Browser, site: Path, base: str, screenshots: Path | None) -> dict[str, list[str]]:
    """The faults of each page, of what a reader can do on the site, and of this test."""
    pages = (path.relative_to(site).as_posix() for path in site.rglob("*.html"))
    visits = visit_all(base, [name for name in sorted(pages) if "site_libs" not in name], screenshots)
    numbers = Counter(number for name, seen in visits.items() if name[0].isdigit() for number in seen.statements)

    landing = (site / "index.html").read_text(encoding="utf-8")
    spoilt = landing.replace("</main>", "".join(PLANTED.values()) + "</main>")
    (site / "planted.html").write_text(spoilt, encoding="utf-8")
    figure = {"source": [], "outputs": [{"data": {"image/png": ""}}]}
    (site / "planted.ipynb").write_text(json.dumps({"cells": [figure] * 100}), encoding="utf-8")
    visits["planted.html"] = replace(
        visit(browser, base, ["planted.html"])["planted.html"], notebook=f"{base}planted.ipynb"
    )

    faults = {
        name: [*seen.faults, *link_faults(seen, visits, site, base), *figure_faults(seen, site, base)]
        for name, seen in visits.items()
    }
    caught = "\n".join(faults.pop("planted.html"))
    return faults | {
        "no number is used twice": [number for number, uses in numbers.items() if uses > 1],
        "the front page": tried(browser, base, "index.html", front_page_faults),
        "the menu on a phone": tried(browser, base, "index.html", phone_menu_faults),
        "a search": tried(browser, base, "index.html", search_faults),
        "a search for a statement": tried(browser, base, "index.html", statement_search_faults),
        "previews": tried(browser, base, "3_proofs/theorem_1.html", preview_faults),
        "the internals": tried(browser, base, "index.html", internals_faults),
        "the switch for code": tried(browser, base, "3_proofs/lemma_6.html", code_switch_faults),
        "the explorer": tried(browser, base, "2_algorithm/explorer.html", explorer_faults),
        "the tour's explorer": tried(browser, base, "tour.html", small_explorer_faults),
        f"{len(PLANTED)} planted faults are caught": [f"missed: {kind}" for kind in PLANTED if kind not in caught],
    }


def site_faults(browser: Browser, screenshots: Path | None) -> dict[str, list[str]]:
    """The results for a scratch copy of the site."""
    with tempfile.TemporaryDirectory() as top, like_github_pages(Path(top)) as base:
        site = shutil.copytree(SITE, Path(top, SUB_PATH))
        (site / "404.html").unlink()  # it works only at the address for which it was built; publishing.py tests it
        return results(browser, site, base, screenshots)
