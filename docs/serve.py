"""Serve the site for writing: keep a processed copy of nbs/ up to date, and let `quarto preview` watch that.

nbdev's own preview builds every page before it shows one. Quarto's passes over the pages that seem to be built, and
builds each of those when it is first opened. So an empty file for every page lets it start at once.
"""

import os
import shutil
import signal
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Thread

import psutil
from fastcore.nbio import read_nb, write_nb
from nbdev.config import get_config, nbpath2html
from nbdev.processors import FilterDefaults

from docs.live import runtime
from docs.live.downloads import DownloadFailed

NBS = get_config().nbs_path
QUARTOS_OWN = ("_quarto.yml", "_metadata.yml", "_extensions")


def sources() -> dict[Path, int]:
    """When each file in nbs/ was saved, but for drafts and hidden files."""
    saved = {}
    for folder, folders, files in os.walk(NBS):
        folders[:], files = ([n for n in names if n[0] not in "._" or n in QUARTOS_OWN] for names in (folders, files))
        for file in files:
            with suppress(FileNotFoundError):  # an editor's temporary file
                saved[Path(folder, file).relative_to(NBS)] = Path(folder, file).stat().st_mtime_ns
    return saved


class Stage:
    """The copy of nbs/ that Quarto sees."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.saved: dict[Path, int] = {}
        self.modules: dict[Path, int] = {}  # the package, as it was when its wheel was made
        self.openings: dict[Path, object] = {}  # titles and summaries, which also show on other pages

    def copy(self, path: Path) -> None:
        (self.folder / path).parent.mkdir(parents=True, exist_ok=True)
        if path.suffix == ".ipynb":
            notebook = read_nb(NBS / path)
            FilterDefaults()(notebook)
            write_nb(notebook, self.folder / path)
            self.openings[path] = notebook.frontmatter_
        else:
            shutil.copyfile(NBS / path, self.folder / path)
        if page := self.page(path):
            page.parent.mkdir(parents=True, exist_ok=True)
            page.touch()

    def remove(self, path: Path) -> None:
        for file in filter(None, [self.folder / path, self.page(path)]):
            file.unlink(missing_ok=True)
        self.openings.pop(path, None)

    def page(self, path: Path) -> Path | None:
        name = nbpath2html(path) if path.suffix == ".ipynb" else path.with_suffix(".html")
        return self.folder / "_docs" / name if path.suffix in (".ipynb", ".qmd", ".md") else None

    def update_live_cells(self) -> None:
        """They run a wheel of the package, which is made again after each export."""
        try:
            modules = {path: path.stat().st_mtime_ns for path in get_config().lib_path.rglob("*.py")}
            if modules != self.modules:
                self.modules = modules
                runtime.add_to(self.folder / "_docs")
        except (DownloadFailed, OSError) as error:  # no network, or an export that is under way
            print(f"{error}\nThe pages are served, but their live cells may not run.", file=sys.stderr)

    def update(self) -> None:
        before, self.saved, openings = self.saved, sources(), dict(self.openings)
        for path in before.keys() - self.saved.keys():
            print(f"nbs/{path} is gone.", flush=True)
            self.remove(path)
        for path, _ in sorted(self.saved.items() - before.items()):
            if before:
                print(f"nbs/{path} was saved.", flush=True)
            try:
                self.copy(path)
            except Exception as error:  # the writer will save it again
                print(f"nbs/{path} is left as it was: {type(error).__name__}: {error}", file=sys.stderr)
        if self.openings != openings:
            (self.folder / "_quarto.yml").touch()  # Quarto then lists the pages again, and takes them all to be stale


@contextmanager
def quarto_preview(folder: Path, options: list[str]) -> Iterator[psutil.Popen]:
    """`quarto` is a script that starts the server, and ending the one would leave the other running."""
    server = psutil.Popen([shutil.which("quarto"), "preview", "--no-browser", *options], cwd=folder)
    try:
        yield server
    finally:
        with suppress(psutil.NoSuchProcess):
            family = [*server.children(recursive=True), server]
            for process in family:
                with suppress(psutil.NoSuchProcess):
                    process.terminate()
            psutil.wait_procs(family, timeout=5)


def end_with_make() -> None:
    """However make ends, even if it is killed, act as if Ctrl+C had been pressed."""

    def watch(parent: int) -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        signal.raise_signal(signal.SIGTERM)

    for name in {"SIGTERM", "SIGHUP"} & set(dir(signal)):
        signal.signal(getattr(signal, name), signal.default_int_handler)
    Thread(target=watch, args=[os.getppid()], daemon=True).start()


def main(options: list[str]) -> int:
    end_with_make()
    with suppress(KeyboardInterrupt), tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        print("Reading the notebooks in nbs/.", flush=True)
        stage = Stage(Path(folder))
        stage.update()
        stage.update_live_cells()
        print("Starting Quarto. It builds a page when you open it or save its notebook. Ctrl+C stops it.", flush=True)
        with quarto_preview(stage.folder, options) as server:
            while server.poll() is None:
                stage.update()
                stage.update_live_cells()
                time.sleep(0.5)
            return server.returncode
    print("Stopped.")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
