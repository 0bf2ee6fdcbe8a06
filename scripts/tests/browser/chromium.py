"""What the browser tests share: the Chromium found on PATH, a tab whose errors are noted, and the report."""

import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from playwright.sync_api import Browser, ConsoleMessage, Error, Page, Route, ViewportSize, sync_playwright

BROWSERS = ["chromium", "chromium-browser", "google-chrome", "chrome"]
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"]
DESKTOP, PHONE = ViewportSize(width=1400, height=900), ViewportSize(width=375, height=740)


@contextmanager
def chromium() -> Iterator[Browser]:
    if not (program := next(filter(None, map(shutil.which, BROWSERS)), None)):
        sys.exit(
            f"None of {', '.join(BROWSERS)} is on PATH. Install Chromium, for example with `apt install chromium`."
        )
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@contextmanager
def watched(browser: Browser, base: str, faults: list[str]) -> Iterator[Page]:
    """A new tab, whose errors and stray requests go into `faults`."""

    def refuse(route: Route) -> None:
        faults.append(f"request outside the site: {route.request.url}")
        route.abort()

    def listen(message: ConsoleMessage) -> None:
        if message.type == "error":
            faults.append(f"console error: {message.text} {message.location['url']}")

    with browser.new_context(viewport=DESKTOP, reduced_motion="reduce") as context:
        context.set_default_timeout(60_000)
        context.route(lambda url: not url.startswith(base), refuse)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(f"script error: {error}"))
        page.on("console", listen)
        try:
            yield page
        except Error as error:
            faults.append(f"the browser gave up: {error.message}")


def report(faults: dict[str, list[str]]) -> int:
    """Print each test with its faults, and give the exit status."""
    for name, found in faults.items():
        print(f"{'FAIL' if found else 'ok':4}  {name}", *found, sep="\n        ")
    failed = sum(map(bool, faults.values()))
    print(f"{len(faults) - failed} passed, {failed} failed")
    return 1 if failed else 0
