"""An offer's past deliveries and its estimated lead time, on one scale for a chart."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

from olas_core import Distribution
from olas_core.history import History

_BARS = 32


@dataclass(frozen=True)
class Picture:
    """Heights are the share of orders that fall within ``width`` periods."""

    first: int
    last: int
    """The lead times in view: all that was seen, and all but the far tail of the estimate."""
    width: int
    centres: tuple[float, ...]
    seen: tuple[float, ...]
    """Per centre. All zero without deliveries."""
    expected: tuple[float, ...]


def picture_of(lead_time: Distribution, history: History | None, marks: Iterable[int]) -> Picture:
    """``marks`` are further lead times to keep in view, such as the quote."""
    counts = history.counts if history else ()
    ends = (
        [lead_time.quantile(0.002), lead_time.quantile(0.995), *history.open_ages]
        if history
        else [lead_time.shortest, lead_time.longest]
    )
    shown = [*ends, *marks, *(periods for periods, _ in counts)]
    first, last = max(min(shown) - 2, 0), max(shown) + 2
    # A distant mark stretches the axis, but must not blur the deliveries into one bar.
    own = lead_time.quantile(0.99) - lead_time.quantile(0.01) + 1
    width = math.ceil(max(own / _BARS if history else 1, (last - first + 1) / (4 * _BARS)))
    bars = math.ceil((last - first + 1) / width)

    def binned(shares: Iterable[tuple[int, float]]) -> tuple[float, ...]:
        heights = [0.0] * bars
        for periods, share in shares:
            if 0 <= (bar := (periods - first) // width) < bars:
                heights[bar] += share
        return tuple(heights)

    total = history.deliveries if history else 0
    return Picture(
        first,
        first + bars * width - 1,
        width,
        tuple(first + bar * width + (width - 1) / 2 for bar in range(bars)),
        binned((periods, count / total) for periods, count in counts),
        binned(lead_time.items()),
    )
