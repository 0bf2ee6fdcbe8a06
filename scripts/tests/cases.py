"""Tables of named cases for the notebooks' tests. Every case is tried, so that one failure does not hide the rest."""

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
