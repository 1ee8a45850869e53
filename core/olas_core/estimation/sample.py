"""Histories as flat arrays, so that many offers are weighed at once."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence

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
        self.periods, counts, is_open, outlasted_by = np.array(
            [row for each in rows for row in each], dtype=float
        ).T
        self.is_open = is_open > 0

        totals = np.add.reduceat(counts, self.first_row)
        scale = np.minimum(1.0, _MOST_COUNTED / totals)
        self.counts = counts * scale[self.owner]
        self.outlasted_by = outlasted_by * scale[self.owner]
        """For an open row, the offer's other orders that are known to take at least as long."""
        self.totals = totals * scale
        self.tempering = np.minimum(1.0, _SHARPEST / self.totals)

        deliveries, self.median, self.middle_spread, self.deviation = np.array(
            [_summary(history) for history in histories]
        ).T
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


def _summary(history: History) -> tuple[float, float, float, float]:
    """Deliveries, median, a spread that ignores outliers, and the standard deviation."""
    total = history.deliveries
    if not total:
        return 0.0, 0.0, 0.0, 0.0
    lower, median, upper = (history.quantile(share) for share in (0.25, 0.5, 0.75))
    mean = sum(periods * (count / total) for periods, count in history.counts)
    variance = sum((periods - mean) ** 2 * (count / total) for periods, count in history.counts)
    return total, median, (upper - lower) / 1.35, math.sqrt(variance)
