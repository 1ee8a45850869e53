"""Finished analyses are kept, and one that is under way is waited for, not begun again."""

from __future__ import annotations

import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

from olas_core.stopping import StepObserver, StoppingRule
from olas_planner.report.negotiation.answer import Watch

_LOOK_SECONDS = 0.05


class _Finishable(Protocol):
    @property
    def complete(self) -> bool: ...


_Found = TypeVar("_Found", bound=_Finishable)


@dataclass
class _Entry:
    lock: threading.Lock = field(default_factory=threading.Lock)
    steps: tuple[int, int] = (0, 0)
    found: Any = None


class Once:
    """An analysis is known by its activity and a key. One that was stopped is not kept."""

    def __init__(self) -> None:
        self._entries: dict[Hashable, _Entry] = {}

    def known(self, activity: str, key: Hashable = None) -> Any:
        return self._entries.get((activity, key), _Entry()).found

    def __call__(
        self,
        activity: str,
        work: Callable[[StoppingRule, StepObserver | None], _Found],
        watch: Watch,
        key: Hashable = None,
    ) -> _Found:
        entry = self._entries.setdefault((activity, key), _Entry())

        def on_step(done: int, steps: int) -> None:
            entry.steps = done, steps
            if watch.on_step:
                watch.on_step(done, steps)

        watch.on_activity(activity)
        while not entry.lock.acquire(timeout=_LOOK_SECONDS):
            if watch.stop():
                return work(watch.stop, None)
            on_step(*entry.steps)
        try:
            found: _Found = entry.found or work(watch.stop, on_step)
            if found.complete and not watch.stop():
                entry.found = found
            return found
        finally:
            entry.lock.release()
