"""Remembers slow steps, since the study is rebuilt after every edit."""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic, TypeVar

_Answer = TypeVar("_Answer")


class Memo(Generic[_Answer]):
    """The last answer of one step.

    Inputs are compared, not hashed: an edit shares its untouched tables with the document before
    it, so comparing them takes no time.
    """

    def __init__(self) -> None:
        self._last: tuple[object, _Answer] | None = None

    def get(self, inputs: tuple[object, ...], compute: Callable[[], _Answer]) -> _Answer:
        last = self._last
        if last is None or last[0] != inputs:
            last = self._last = (inputs, compute())
        return last[1]
