"""When each part is needed, and how many of it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from olas_planner.study.calendar.periods import Calendar
from olas_planner.study.products.bill import Use


class Demand(NamedTuple):
    """One build."""

    due_date: date
    quantity: float
    product: int = 0
    """Index into the problem's assemblies."""


class Need(NamedTuple):
    day: date
    units: float


class OrderSizes(NamedTuple):
    """What a part's orders are like. The sizes are None where no Quantity is given."""

    needs: tuple[Need, ...] = ()
    """Earliest first, and added up over the products. Empty without a due date."""
    smallest: float | None = None
    mean: float | None = None

    @property
    def first_need(self) -> date | None:
        return self.needs[0].day if self.needs else None


class Needs:
    def __init__(self, demand: Sequence[Demand], each: float | None, calendar: Calendar) -> None:
        """``each`` is the Quantity of a product that has no due date; None if none is given."""
        self._builds = defaultdict(list)
        for build in demand:
            self._builds[build.product].append(build)
        self._each, self._calendar = each, calendar
        self._known: dict[tuple[tuple[int, Use], ...], OrderSizes] = {}

    def of(self, uses: tuple[tuple[int, Use], ...]) -> OrderSizes:
        """Of a part with these uses, each by the index of its product."""
        if uses not in self._known:
            by_day: defaultdict[date, float] = defaultdict(float)
            for product, (quantity, offset) in uses:
                for build in self._builds[product]:
                    day = need_date(self._calendar, build.due_date, offset)
                    by_day[day] += build.quantity * quantity
            needs = tuple(Need(day, round(by_day[day], 9)) for day in sorted(by_day))
            undated = (self._each or 0) * sum(use.quantity for _, use in uses)
            sizes = [need.units for need in needs] or [undated]
            known = () if self._each is None else (min(sizes), sum(sizes) / len(sizes))
            self._known[uses] = OrderSizes(needs, *known)
        return self._known[uses]


def need_date(calendar: Calendar, due: date, offset: int) -> date:
    return calendar.release_date(due, offset) if offset else due
