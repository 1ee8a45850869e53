"""Finished analyses are kept, and one that is under way is waited for, not begun again."""

from __future__ import annotations

import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

from olas_core.watch import Watch

_LOOK_SECONDS = 0.05


class _Finishable(Protocol):
    @property
    def complete(self) -> bool: ...


_Found = TypeVar("_Found", bound=_Finishable)


@dataclass
class _Entry:
    lock: threading.Lock = field(default_factory=threading.Lock)
    share: float | None = None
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
        work: Callable[[Watch], _Found],
        watch: Watch,
        key: Hashable = None,
    ) -> _Found:
        entry = self._entries.setdefault((activity, key), _Entry())

        def show(_: str, share: float | None) -> None:
            entry.share = share
            watch.announce(activity, share)

        watch.announce(activity)
        while not entry.lock.acquire(timeout=_LOOK_SECONDS):
            if watch.stop():
                return work(Watch(watch.stop))
            watch.announce(activity, entry.share)
        try:
            found: _Found = entry.found or work(Watch(watch.stop, show))
            if found.complete and not watch.stop():
                entry.found = found
            return found
        finally:
            entry.lock.release()
