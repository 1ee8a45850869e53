"""How reading, checking and writing report progress and are cancelled."""

from collections.abc import Callable
from typing import TypeAlias

Reporter: TypeAlias = Callable[[str, float | None], None]
"""Told what is being done and the share done, if known, at least ten times a second.

It cancels the work by raising ``Cancelled``.
"""


class Cancelled(Exception):
    """The user cancelled; nothing was changed."""


def unreported(activity: str, share: float | None) -> None:
    """The reporter of work that nobody watches."""
