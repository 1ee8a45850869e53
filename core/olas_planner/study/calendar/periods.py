"""Periods as dates: days, working days or weeks, around closures and public holidays."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from olas_planner.study.calendar.countries import Country, public_holidays, working_week
from olas_planner.study.names import name_key

Period: TypeAlias = Literal["day", "working day", "week"]

_PERIODS_PER_YEAR = {"day": 365, "working day": 260, "week": 52}
_EPOCH = date(1970, 1, 1).toordinal()
_ALL_WEEK = (True,) * 7
_EVERY_DAY = np.busdaycalendar(list(_ALL_WEEK))


class Closure(NamedTuple):
    first: date
    last: date
    supplier: str = ""
    """Blank for everyone."""


@dataclass(frozen=True)
class Calendar:
    """Closures and public holidays are closed days; in working days, so are weekends.

    No order is released on a closed day. A count of working days passes over them all, and a
    count of days or weeks over the supplier's own closures.
    """

    period: Period = "day"
    closures: tuple[Closure, ...] = ()
    country: Country | None = None
    supplier_countries: tuple[tuple[str, Country], ...] = ()
    closures_stretch: bool = True
    """False in format 1, where days and weeks ran on through a supplier's closures."""

    @property
    def periods_per_year(self) -> int:
        return _PERIODS_PER_YEAR[self.period]

    @property
    def period_days(self) -> float:
        """The mean length of a period in calendar days."""
        return {"day": 1.0, "working day": 1.4, "week": 7.0}[self.period]

    def unit(self, count: float = 2) -> str:
        """The word that follows this number: ``day`` or ``days``."""
        return self.period if count == 1 else f"{self.period}s"

    def release_date(self, due: date, periods: int, supplier: str = "") -> date:
        """The last open day that lies at least ``periods`` before ``due``."""
        days = self._days_of(supplier)
        if (due, periods) not in days.releases:
            start = _shifted(due, -periods * self._step, "backward", days.counted)
            days.releases[due, periods] = _shifted(start, 0, "backward", days.open)
        return days.releases[due, periods]

    def arrival_date(self, start: date, periods: int, supplier: str = "") -> date:
        """The day on which so many periods have passed since ``start``."""
        counted = self._days_of(supplier).counted
        return max(start, _shifted(start, periods * self._step, "backward", counted))

    def first_open_day(self, day: date, supplier: str = "") -> date:
        return _shifted(day, 0, "forward", self._days_of(supplier).open)

    def longest_lead_time(self, earliest: date, due: date, supplier: str = "") -> int | None:
        """The most periods whose release is not before ``earliest``; None if not even 0 is."""
        first_open = self.first_open_day(earliest, supplier)
        return None if first_open > due else self.periods_until(first_open, due, supplier)

    def periods_until(self, start: date, end: date, supplier: str = "") -> int:
        """The whole periods from ``start`` to ``end``; negative if that is earlier."""
        return self._counted_days([start], [end], supplier)[0] // self._step

    def periods_between(self, start: date, end: date, supplier: str = "") -> int:
        """The lead time of an order placed on ``start`` and received on ``end``, rounded up."""
        return self.lead_times([start], [end], supplier)[0]

    def lead_times(self, starts: Sequence[date], ends: Sequence[date], supplier: str) -> list[int]:
        """``periods_between`` for many orders of one supplier."""
        days = self._counted_days(starts, ends, supplier)
        return days if self._step == 1 else [-(-each // self._step) for each in days]

    @property
    def _step(self) -> int:
        return 7 if self.period == "week" else 1

    def _counted_days(
        self, starts: Sequence[date], ends: Sequence[date], supplier: str
    ) -> list[int]:
        counted = self._days_of(supplier).counted
        if counted is _EVERY_DAY:
            return [(end - start).days for start, end in zip(starts, ends, strict=True)]
        # The day of the order does not count; the day of the receipt does.
        counts = np.busday_count(_days_after(starts), _days_after(ends), busdaycal=counted)
        return list(map(int, counts))

    def _days_of(self, supplier: str) -> _Days:
        return self._days.get(name_key(supplier)) or self._days[""]

    @cached_property
    def _days(self) -> dict[str, _Days]:
        """For everyone, under a blank name, and for each supplier with a calendar of its own."""
        closed: defaultdict[str, set[int]] = defaultdict(set)
        for first, last, supplier in self.closures:
            closed[name_key(supplier)].update(range(first.toordinal(), last.toordinal() + 1))
        everyone = closed.pop("", set()) | _holidays_in(self.country)
        countries = {name_key(supplier): country for supplier, country in self.supplier_countries}
        return {
            supplier: self._own_days(everyone, closed[supplier], countries.get(supplier))
            for supplier in {"", *closed, *countries}
        }

    def _own_days(self, everyone: set[int], own: set[int], country: Country | None) -> _Days:
        if self.period != "working day":
            counted = _calendar(_ALL_WEEK, own) if own and self.closures_stretch else _EVERY_DAY
            return _Days(_calendar(_ALL_WEEK, everyone | own), counted, {})
        closed = everyone | own | _holidays_in(country)
        ours, theirs = working_week(self.country), working_week(country or self.country)
        both = [one and other for one, other in zip(ours, theirs, strict=True)]
        return _Days(_calendar(both, closed), _calendar(theirs, closed), {})


class _Days(NamedTuple):
    open: np.busdaycalendar
    """On which an order can be released."""
    counted: np.busdaycalendar
    """On which its lead time runs."""
    releases: dict[tuple[date, int], date]
    """Those worked out so far, since many parts share them."""


def _holidays_in(country: Country | None) -> set[int]:
    return {day.toordinal() for day in public_holidays(country)} if country else set()


def _calendar(week: Sequence[bool], closed: set[int]) -> np.busdaycalendar:
    return np.busdaycalendar(list(week), _as_days(list(closed)))


def _shifted(
    day: date, steps: int, roll: Literal["forward", "backward"], days: np.busdaycalendar
) -> date:
    shifted = np.busday_offset(day, steps, roll, busdaycal=days)
    return date.fromordinal(_EPOCH + int(shifted.astype(np.int64)))


def _as_days(ordinals: list[int]) -> NDArray[np.datetime64]:
    return (np.array(ordinals, dtype=np.int64) - _EPOCH).astype("datetime64[D]")


def _days_after(days: Sequence[date]) -> NDArray[np.datetime64]:
    return _as_days([day.toordinal() + 1 for day in days])
