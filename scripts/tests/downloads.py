"""The site gets no file but the one that was pinned. A stand-in for pip serves the files, so nothing is downloaded."""

import hashlib
import io
import tempfile
import unittest
from contextlib import redirect_stdout
from pathlib import Path
from unittest.mock import patch

from docs.live import downloads

PINNED = b"the wheel that was pinned"
PINS = {"wheels": {"example": {"version": "1", "sha256": hashlib.sha256(PINNED).hexdigest()}}}


class PinnedFile(unittest.TestCase):
    def setUp(self) -> None:
        self.cache = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.served = PINNED
        self.requests: list[str] = []
        self.enterContext(patch.multiple(downloads, PINS=PINS, CACHE=self.cache, _pip_download=self.serve))
        self.enterContext(redirect_stdout(io.StringIO()))

    def serve(self, requirement: str, folder: Path) -> None:
        self.requests.append(requirement)
        (folder / "example.whl").write_bytes(self.served)

    def test_it_is_fetched_once(self) -> None:
        for _ in range(2):
            self.assertEqual(downloads.pinned_file("wheels", "example").read_bytes(), PINNED)
        self.assertEqual(self.requests, ["example==1"])

    def test_another_file_is_refused_and_not_kept(self) -> None:
        self.served = b"something else"
        with self.assertRaisesRegex(downloads.DownloadFailed, "example.whl has the hash"):
            downloads.pinned_file("wheels", "example")
        self.assertEqual(list(self.cache.iterdir()), [])

    def test_a_damaged_copy_is_fetched_again(self) -> None:
        downloads.pinned_file("wheels", "example").write_bytes(PINNED[:5])
        self.assertEqual(downloads.pinned_file("wheels", "example").read_bytes(), PINNED)
