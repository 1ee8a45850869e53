"""How all slow work shows its progress and is stopped."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from typing import TypeVar

from olas_core.stopping import StoppingRule, never

_Item = TypeVar("_Item")


class Cancelled(Exception):
    """The user cancelled; nothing was changed."""


class Watch:
    """``show`` is told what is being done and the share done, if known.

    Work that is of no use unfinished calls the watch, at least ten times a second. Work that keeps
    what it has asks ``stop`` itself, and uses ``announce`` and ``step``, which never raise.
    """

    def __init__(
        self,
        stop: StoppingRule = never,
        show: Callable[[str, float | None], object] = lambda activity, share: None,
    ) -> None:
        self.stop, self.show = stop, show
        self._activity = ""

    def __call__(self, activity: str, share: float | None = None) -> None:
        """Raises ``Cancelled`` once stopped."""
        if self.stop():
            raise Cancelled
        self.announce(activity, share)

    def announce(self, activity: str, share: float | None = None) -> None:
        self._activity = activity
        self.show(activity, share)

    def step(self, done: int, steps: int) -> None:
        """Move on within the activity last announced."""
        self.show(self._activity, done / steps if steps else None)


UNWATCHED = Watch()


def watched(
    items: Collection[_Item], activity: str, watch: Watch, every: int = 100
) -> Iterator[_Item]:
    """The items, with a call of the watch before the first and after every so many."""
    for done, item in enumerate(items):
        if done % every == 0:
            watch(activity, done / len(items))
        yield item
