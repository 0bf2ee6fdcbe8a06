"""Check the site in _docs/, and the targets lab, serve and preview, in the Chromium found on PATH."""

import argparse
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from scripts.tests.browser.chromium import chromium, report
from scripts.tests.browser.lab import lab_faults
from scripts.tests.browser.live import live_faults
from scripts.tests.browser.pages import SITE, site_faults
from scripts.tests.browser.publishing import publishing_faults
from scripts.tests.browser.saving import saving_faults
from scripts.tests.browser.serve import serve_faults


def main() -> int | str:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--screenshots", type=Path, metavar="FOLDER", help="save each page: desktop, dark and phone")
    screenshots = parser.parse_args().screenshots
    if not (SITE / "index.html").exists():
        return "There is no site in _docs/. Run `make docs` or `make preview` first."
    with ThreadPoolExecutor(1) as beside, chromium() as browser:
        faults = site_faults(browser, screenshots)
        live = beside.submit(live_faults)  # it keeps one core busy, and the tests below mostly wait for one program
        faults |= lab_faults(browser, screenshots=screenshots)
        faults |= saving_faults(browser)
        faults["writing with make serve"] = serve_faults(browser)
        faults["publishing at a known address"] = publishing_faults(browser)
        faults |= live.result()
    return report(faults)


if __name__ == "__main__":
    sys.exit(main())
