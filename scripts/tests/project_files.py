"""Copies of the project for tests that change it. They work in a ZIP download too, which is no git repository."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
AWKWARD = Path("Zoë's Books", "shredlit-main (1)")  # a folder as readers really have them

# So that the reader's own settings, such as signed commits, have no part in a test.
PLAIN_GIT = {
    "GIT_CONFIG_GLOBAL": os.devnull,
    "GIT_CONFIG_NOSYSTEM": "1",
    "GIT_AUTHOR_NAME": "test",
    "GIT_AUTHOR_EMAIL": "test@example.invalid",
    "GIT_COMMITTER_NAME": "test",
    "GIT_COMMITTER_EMAIL": "test@example.invalid",
}


def git(folder: Path, *words: str | Path) -> str:
    done = subprocess.run(
        ["git", *words], cwd=folder, env=os.environ | PLAIN_GIT, capture_output=True, encoding="utf-8"
    )
    if done.returncode:
        raise RuntimeError(f"git {' '.join(map(str, words))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def project_files() -> list[str]:
    """The files of the checkout as it is now, but for those that .gitignore names."""
    with tempfile.TemporaryDirectory() as scratch:
        git(Path(scratch), "init", "--quiet")
        listing = git(ROOT, f"--git-dir={scratch}/.git", "--work-tree=.", "ls-files", "-z", "-o", "--exclude-standard")
    return [name for name in listing.split("\0") if (ROOT / name).is_file()]


def copy_project(destination: Path) -> Path:
    for name in project_files():
        (destination / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, destination / name)
    return destination


def commit_all(folder: Path, message: str = "The project") -> None:
    """Make `folder` a repository if it is none, and commit what it holds."""
    git(folder, "init", "--quiet", "--initial-branch=main")
    git(folder, "add", "--all")
    git(folder, "commit", "--quiet", "--message", message)
