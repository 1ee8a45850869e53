"""How reading, checking and writing report progress and are cancelled."""

from collections.abc import Callable, Collection, Iterator
from typing import TypeAlias, TypeVar

_Item = TypeVar("_Item")

Reporter: TypeAlias = Callable[[str, float | None], None]
"""Told what is being done and the share done, if known, at least ten times a second.

It cancels the work by raising ``Cancelled``.
"""


class Cancelled(Exception):
    """The user cancelled; nothing was changed."""


def unreported(activity: str, share: float | None) -> None:
    """The reporter of work that nobody watches."""


def reported(
    items: Collection[_Item], activity: str, progress: Reporter, every: int = 100
) -> Iterator[_Item]:
    """The items, with a report before the first and after every so many."""
    for done, item in enumerate(items):
        if done % every == 0:
            progress(activity, done / len(items))
        yield item
