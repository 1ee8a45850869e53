"""Stopping rules: small callables that answer True once a run should end."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import TypeAlias

StoppingRule: TypeAlias = Callable[[], bool]
"""Asked many times a second. ``threading.Event().is_set`` is one."""


class TimeLimit:
    """Stops ``seconds`` after it is first asked, so that compiling does not count."""

    def __init__(self, seconds: float) -> None:
        if not seconds >= 0:
            raise ValueError(f"a time limit must not be negative, not {seconds}")
        self._seconds = seconds
        self._deadline: float | None = None

    def __call__(self) -> bool:
        now = time.perf_counter()
        if self._deadline is None:
            self._deadline = now + self._seconds
        return now >= self._deadline


def never() -> bool:
    """The rule of a run that is left to finish."""
    return False
