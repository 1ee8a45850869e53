"""Histories as flat arrays, so that many offers are weighed at once."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import chain

import numpy as np

from olas_core.history import History

_MOST_COUNTED = 200.0
"""Larger histories are scaled down to this; their own histogram outweighs the curve anyway."""

_SHARPEST = 40.0
"""Deliveries. More would pin a curve down more finely than the candidate curves are spaced."""


class Sample:
    """One row per distinct lead time and per distinct age of open orders, offer after offer."""

    def __init__(self, histories: Sequence[History]) -> None:
        rows = [_rows(history) for history in histories]
        lengths = np.array([len(each) for each in rows])
        self.first_row = np.cumsum(lengths) - lengths
        self.owner = np.repeat(np.arange(len(rows)), lengths)
        cells = np.fromiter(chain.from_iterable(chain.from_iterable(rows)), float)
        self.periods, counts, is_open, outlasted_by = cells.reshape(-1, 4).T
        self.is_open = is_open > 0

        totals = np.add.reduceat(counts, self.first_row)
        scale = np.minimum(1.0, _MOST_COUNTED / totals)
        self.counts = counts * scale[self.owner]
        self.outlasted_by = outlasted_by * scale[self.owner]
        """For an open row, the offer's other orders that are known to take at least as long."""
        self.totals = totals * scale
        self.tempering = np.minimum(1.0, _SHARPEST / self.totals)

        deliveries = np.array([history.deliveries for history in histories], dtype=float)
        lower, self.median, upper = np.array(
            [_quartiles(history) for history in histories], float
        ).T
        self.middle_spread = (upper - lower) / 1.35
        """Unlike the standard deviation, it ignores outliers."""
        shares = np.where(self.is_open, 0, counts) / np.where(deliveries, deliveries, 1)[self.owner]
        mean = np.add.reduceat(shares * self.periods, self.first_row)
        squares = shares * (self.periods - mean[self.owner]) ** 2
        self.deviation = np.sqrt(np.add.reduceat(squares, self.first_row))
        self.deliveries = np.minimum(deliveries, _SHARPEST)
        self.worth = np.array([1 / history.parts_per_order for history in histories])
        """What each offer counts for in learning about the file."""
        self.oldest_open = np.maximum.reduceat(self.periods * self.is_open, self.first_row)
        self.is_quoted = np.array([each.quoted_lead_time is not None for each in histories])
        self.quote = np.array([each.quoted_lead_time or 0 for each in histories], dtype=float)


def _rows(history: History) -> list[tuple[int, float, bool, float]]:
    rows = [(periods, count, False, 0.0) for periods, count in history.counts]
    older = 0
    for age, count in sorted(Counter(history.open_ages).items(), reverse=True):
        slower = sum(number for periods, number in history.counts if periods >= age)
        rows.append((age, count, True, older + slower))
        older += count
    # An order opened just now says nothing, and gives every offer a row.
    return rows or [(0, 1.0, True, 0.0)]


def _quartiles(history: History) -> list[int]:
    return [history.quantile(share) if history.counts else 0 for share in (0.25, 0.5, 0.75)]
