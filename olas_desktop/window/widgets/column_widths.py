"""How a table's width is shared among its columns, so that text wraps before anything scrolls."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

_GROWTH = 0.8
"""Of width with the length of text: below 1, since short text loses more to each line break."""


class Need(NamedTuple):
    """A column's widths, in pixels."""

    least: int
    """With its text on several lines."""
    usual: float
    """Of its mean cell on one line, so that a column that is mostly blank gives way first."""
    most: int
    """With every cell on one line."""


def share_width(needs: Sequence[Need], room: int) -> list[int]:
    """They add up to ``room``, unless the least widths do not fit."""

    def scaled(scale: float) -> list[int]:
        return [max(need.least, min(need.most, int(scale * need.usual**_GROWTH))) for need in needs]

    fits, too_wide = 0.0, float(room)
    for _ in range(24):
        middle = (fits + too_wide) / 2
        fits, too_wide = (middle, too_wide) if sum(scaled(middle)) <= room else (fits, middle)
    widths = scaled(fits)
    spare, odd = divmod(max(0, room - sum(widths)), len(widths) or 1)
    return [width + spare + (index < odd) for index, width in enumerate(widths)]
