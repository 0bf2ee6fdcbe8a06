"""Build the PDF and the site into _docs/. The work is done on a copy in _build/book/, so no notebook changes."""

import argparse
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import yaml

from docs.live import runtime
from docs.live.downloads import DownloadFailed

ROOT = Path(__file__).resolve().parent.parent
COPY = ROOT / "_build" / "book"
SITE = ROOT / "_docs"
OVERVIEW = "nbs/3_proofs/00_overview.ipynb"
TOOLS = Path(sys.executable).parent


def web_address(text: str) -> str:
    parts = urlsplit(text)
    if parts.scheme not in ("http", "https") or not parts.netloc:
        raise argparse.ArgumentTypeError(f"SITE_URL must be a whole address that starts with https://; got {text}")
    return text.rstrip("/") + "/"


def copy_checkout() -> None:
    """A fresh copy also has no cache of nbdev's, which misses changes outside a notebook."""
    if COPY.exists():
        shutil.rmtree(COPY)
    COPY.mkdir(parents=True)
    for path in ROOT.iterdir():
        is_environment = (path / "pyvenv.cfg").exists()
        if path.name.startswith((".", "_")) or is_environment:
            continue
        if path.is_dir():
            shutil.copytree(path, COPY / path.name, symlinks=True)
        else:
            shutil.copy2(path, COPY, follow_symlinks=False)


def run(tool: str, *words: str) -> None:
    status = subprocess.call([TOOLS / tool, *words], cwd=COPY)
    if status:
        sys.exit(f"`{' '.join([tool, *words])}` ended with status {status}, and _docs/ is left as it was.")


def run_notebooks() -> None:
    """Run those that have a page: the chapters, the overview that adds them up, and the maps of the internals."""
    passed_over = "^([_.]|internals$)"  # folders of drafts and hidden folders, as nbdev does unasked, and internals/
    run("nbdev-test", "--save", "--skip-folder-re", passed_over, "--skip-file-re", f"^[_.]|{Path(OVERVIEW).name}")
    run("nbdev-test", "--save", OVERVIEW)
    run("nbdev-test", "--save", "nbs/internals", "--file-glob", "index.ipynb")


def set_address(address: str) -> None:
    """With an address, Quarto writes a sitemap and link previews, and the 404 page finds the site from any path."""
    file = COPY / "nbs" / "_quarto.yml"
    settings = yaml.safe_load(file.read_text(encoding="utf-8"))
    settings["website"] |= {"site-url": address, "open-graph": True, "twitter-card": True}
    file.write_text(yaml.safe_dump(settings, sort_keys=False), encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--run", action="store_true", help="run the notebooks, and do not use their stored outputs")
    parser.add_argument("--address", type=web_address, help="where the site will be published")
    arguments = parser.parse_args()
    try:
        runtime.fetch_all()
    except DownloadFailed as error:
        sys.exit(f"{error}\nThe site's live cells need these files, so _docs/ is left as it was.")
    copy_checkout()
    if arguments.address:
        set_address(arguments.address)
    if arguments.run:
        run_notebooks()
    run("python", "-m", "docs.pdf")
    run("nbdev-docs", "--n-workers", "0")  # with several workers, Quarto would compile the theme again for every page
    runtime.add_to(COPY / "_docs")
    if SITE.exists():
        shutil.rmtree(SITE)
    shutil.move(COPY / "_docs", SITE)
    print("The site is in _docs/.")


if __name__ == "__main__":
    main()
