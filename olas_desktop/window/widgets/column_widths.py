"""How a table's width is shared among its columns, so that its text takes few lines."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

_STEPS = 40
_RAGGEDNESS = 1.15
"""Wrapped text takes this much more room than its length, since lines end between words."""


class Need:
    """What a column gains from each width. ``cells`` are a sample's widths on one line."""

    def __init__(self, least: int, cells: Sequence[int]) -> None:
        self.widths = np.unique(np.linspace(least, max(least, *cells), _STEPS).astype(int))
        share = np.array(cells) / self.widths[:, None]
        lines = np.where(share <= 1, 1, np.ceil(share * _RAGGEDNESS))
        # Squared, since a row is as tall as its tallest cell.
        self.crowding = (lines**2).sum(axis=1)


def share_width(needs: Sequence[Need], room: int) -> list[int]:
    """Pixels that add up to ``room``, unless the least widths do not fit."""
    steps = [0] * len(needs)
    spare = room - sum(int(need.widths[0]) for need in needs)
    while spare > 0:
        widenings = [
            ((need.crowding[now] - need.crowding[step]) / extra, column, step, int(extra))
            for column, (need, now) in enumerate(zip(needs, steps, strict=True))
            for step, extra in enumerate(need.widths - need.widths[now])
            if 0 < extra <= spare and need.crowding[step] < need.crowding[now]
        ]
        if not widenings:
            break
        _, column, step, extra = max(widenings)
        steps[column] = step
        spare -= extra
    widths = [int(need.widths[step]) for need, step in zip(needs, steps, strict=True)]
    if spare <= 0 or not widths:
        return widths
    edges = np.cumsum([0, *widths]) * room // sum(widths)
    return [int(width) for width in np.diff(edges)]
