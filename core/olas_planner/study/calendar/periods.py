"""Periods as dates: days, working days or weeks, around closures and public holidays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from olas_planner.study.calendar.countries import Country, public_holidays
from olas_planner.study.names import name_key

Period: TypeAlias = Literal["day", "working day", "week"]

_PERIODS_PER_YEAR = {"day": 365, "working day": 260, "week": 52}
_EPOCH = date(1970, 1, 1).toordinal()


class Closure(NamedTuple):
    first: date
    last: date
    supplier: str = ""
    """Blank for everyone."""


@dataclass(frozen=True)
class Calendar:
    """Closures and public holidays are closed days; in working days, so are weekends.

    No order is released on a closed day. Only a count of working days passes over them.
    """

    period: Period = "day"
    closures: tuple[Closure, ...] = ()
    country: Country | None = None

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
        if self.period == "working day":
            return self._shifted(due, -periods, "backward", supplier)
        day = date.fromordinal(due.toordinal() - periods * int(self.period_days))
        return self._shifted(day, 0, "backward", supplier)

    def longest_lead_time(self, earliest: date, due: date, supplier: str = "") -> int | None:
        """The most periods whose release is not before ``earliest``; None if not even 0 is."""
        first_open = self._shifted(earliest, 0, "forward", supplier)
        if first_open > due:
            return None
        if self.period == "week":
            return (due - first_open).days // 7
        return self.periods_between(first_open, due, supplier)

    def periods_between(self, start: date, end: date, supplier: str = "") -> int:
        """The lead time of an order placed on ``start`` and received on ``end``, rounded up."""
        return self.lead_times([start], [end], supplier)[0]

    def lead_times(self, starts: Sequence[date], ends: Sequence[date], supplier: str) -> list[int]:
        """``periods_between`` for many orders of one supplier."""
        if self.period != "working day":
            length = int(self.period_days)
            return [
                -((start - end).days // length) for start, end in zip(starts, ends, strict=True)
            ]
        # The day of the order does not count; the day of the receipt does.
        counts = np.busday_count(
            _days_after(starts), _days_after(ends), busdaycal=self._open_days(supplier)
        )
        return list(map(int, counts))

    def _shifted(
        self, day: date, open_days: int, roll: Literal["forward", "backward"], supplier: str
    ) -> date:
        shifted = np.busday_offset(day, open_days, roll, busdaycal=self._open_days(supplier))
        return date.fromordinal(_EPOCH + int(shifted.astype(np.int64)))

    def _open_days(self, supplier: str) -> np.busdaycalendar:
        return self._calendars.get(name_key(supplier), self._calendars[""])

    @cached_property
    def _calendars(self) -> dict[str, np.busdaycalendar]:
        """For everyone, under a blank name, and for each supplier with closures of its own."""
        holidays = public_holidays(self.country) if self.country else ()
        closed = {"": {day.toordinal() for day in holidays}}
        for first, last, supplier in self.closures:
            days = closed.setdefault(name_key(supplier), set())
            days.update(range(first.toordinal(), last.toordinal() + 1))
        week = "1111100" if self.period == "working day" else "1111111"
        return {
            supplier: np.busdaycalendar(week, _as_days([*days, *closed[""]]))
            for supplier, days in closed.items()
        }


def _as_days(ordinals: list[int]) -> NDArray[np.datetime64]:
    return (np.array(ordinals, dtype=np.int64) - _EPOCH).astype("datetime64[D]")


def _days_after(days: Sequence[date]) -> NDArray[np.datetime64]:
    return _as_days([day.toordinal() + 1 for day in days])
