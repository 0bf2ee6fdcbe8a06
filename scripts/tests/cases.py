"""Checks for the notebooks' tests that say what they expected. A table of named cases tries all before it fails."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from shredlit.core.errors import InputError


@dataclass(frozen=True)
class Refused:
    """The call must raise this error, with these words in its message."""

    words: str
    error: type[Exception] = InputError


@dataclass(frozen=True)
class Saying:
    """The result, turned into text, must have these words in it."""

    words: str


def is_as_expected(outcome: Any, expected: Any) -> bool:
    if isinstance(expected, Refused):
        return isinstance(outcome, expected.error) and expected.words in str(outcome)
    if isinstance(outcome, Exception):
        return False
    if isinstance(expected, Saying):
        return expected.words in str(outcome)
    return bool(outcome == expected)


def check_cases(function: Callable[..., Any], cases: Mapping[str, tuple[Any, ...]]) -> None:
    """Each case has a name, the arguments for `function`, and last what is expected of the call."""
    failures = []
    for name, (*arguments, expected) in cases.items():
        try:
            outcome = function(*arguments)
        except Exception as error:
            outcome = error
        if not is_as_expected(outcome, expected):
            failures.append(f"{name}: expected {expected!r:.300}, but got {outcome!r:.300}")
    if failures:
        raise AssertionError("\n".join([f"{len(failures)} of {len(cases)} cases fail.", *failures]))


def check_alike(function: Callable[[Any], Any], expected: Any, cases: Mapping[str, Any]) -> None:
    """Each case has a name and one argument, and the same is expected of them all."""
    check_cases(function, {name: (argument, expected) for name, argument in cases.items()})


def check_in(part: Any, whole: Any) -> None:
    """`part` must be in `whole`, as words in a message or an item in a collection."""
    if part not in whole:
        raise AssertionError(f"expected {part!r:.300} in {whole!r:.2000}")


def check_close(got: Any, expected: Any, rel_tol: float = 1e-9, abs_tol: float = 0) -> None:
    """As `math.isclose`, which unlike NumPy's assertions takes fractions and mpmath's numbers."""
    if not math.isclose(got, expected, rel_tol=rel_tol, abs_tol=abs_tol):
        raise AssertionError(f"expected {expected} to a relative tolerance of {rel_tol:g}, but got {got}")
