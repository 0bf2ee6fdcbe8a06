"""Hold a file open as Excel does on Windows, for the notebooks' tests: it can be read, but not written or replaced."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from unittest.mock import patch


@contextmanager
def _really_held(path: Path) -> Iterator[None]:
    import _winapi

    share_reading = 1
    handle = _winapi.CreateFile(str(path), _winapi.GENERIC_READ, share_reading, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        yield
    finally:
        _winapi.CloseHandle(handle)


@contextmanager
def _seemingly_held(path: Path) -> Iterator[None]:
    """Other systems have no such locks, so there this process is made to get the errors that Windows gives."""
    plain_open, plain_replace = io.open, os.replace

    def refuse(file: Any) -> None:
        if not isinstance(file, int) and Path(os.fsdecode(file)).resolve() == path:
            raise PermissionError(errno.EACCES, "Permission denied", str(file))

    def guarded_open(file: Any, mode: str = "r", *args: Any, **kwargs: Any) -> Any:
        if set(mode) & set("wax+"):
            refuse(file)
        return plain_open(file, mode, *args, **kwargs)

    def guarded_replace(source: Any, target: Any) -> None:
        refuse(source)
        refuse(target)
        plain_replace(source, target)

    with patch("io.open", guarded_open), patch("builtins.open", guarded_open), patch("os.replace", guarded_replace):
        yield


@contextmanager
def open_in_excel(path: str | Path) -> Iterator[None]:
    hold = _really_held if sys.platform == "win32" else _seemingly_held
    with hold(Path(path).resolve()):
        yield
