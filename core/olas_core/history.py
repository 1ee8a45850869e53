"""What is known of an offer's past lead times."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

from olas_core.distribution import LONGEST_LEAD_TIME, check_periods


@dataclass(frozen=True)
class History:
    """The evidence on one offer, in whole periods. It may hold nothing but a quote."""

    component: str
    supplier: str
    _: KW_ONLY
    policy: str = ""
    counts: tuple[tuple[int, float], ...] = ()
    """(lead time, how many deliveries took that long), shortest first."""
    open_ages: tuple[int, ...] = ()
    """For each order still open, how long it has taken so far."""
    quoted_lead_time: int | None = None
    parts_per_order: float = 1.0
    """How many offers, this one included, came together in a typical one of its deliveries.
    Together they count once as evidence about the supplier and the file."""

    def __post_init__(self) -> None:
        merged: defaultdict[int, float] = defaultdict(float)
        for periods, count in self.counts:
            check_periods(periods, "a lead time")
            if not 0 <= count < math.inf:
                raise ValueError(f"a count must be finite and not negative, not {count}")
            if count:
                merged[int(periods)] += count
        ages = sorted(min(age, LONGEST_LEAD_TIME) for age in self.open_ages)
        for age in ages:
            check_periods(age, "the age of an open order")
        if self.quoted_lead_time is not None:
            check_periods(self.quoted_lead_time, "a quoted lead time")
        if not 1 <= self.parts_per_order < math.inf:
            raise ValueError(f"an order holds at least one part, not {self.parts_per_order}")
        object.__setattr__(self, "counts", tuple(sorted(merged.items())))
        object.__setattr__(self, "open_ages", tuple(map(int, ages)))

    @cached_property
    def deliveries(self) -> float:
        # The lines of one order have shares of 1, which must add up to it again.
        total = sum(count for _, count in self.counts)
        return round(total) if abs(total - round(total)) < 1e-13 * total else total

    @property
    def longest(self) -> int:
        """The most that any order has taken, delivered or still open."""
        return max((0, *self.open_ages[-1:], *(periods for periods, _ in self.counts[-1:])))

    def quantile(self, share: float) -> int:
        """The shortest lead time within which this share of the deliveries came."""
        missing = share * self.deliveries * (1 - 1e-12)
        for periods, count in self.counts:
            missing -= count
            if missing <= 0:
                return periods
        raise ValueError("a quantile needs deliveries and a share from 0 to 1")
