"""Past orders and their lead times, from the rows of Deliveries."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace
from datetime import date, timedelta
from operator import itemgetter
from statistics import median_low
from typing import NamedTuple

from olas_core.distribution import LONGEST_LEAD_TIME
from olas_core.watch import Watch, watched
from olas_planner.base.faults import Fault
from olas_planner.base.formatting import counted
from olas_planner.study.calendar.periods import Calendar
from olas_planner.study.deliveries.lines import Line, SortedLines, sort_lines
from olas_planner.study.memo import Memo
from olas_planner.study.names import OfferName
from olas_planner.study.study import DeliveryRows, Order
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import InputTable


class Past(NamedTuple):
    """What Deliveries holds under one component, supplier and policy."""

    name: OfferName
    first_row: int
    lines: tuple[Line, ...]
    """Its usable rows; there may be none."""
    orders: tuple[Order, ...]


@dataclass(frozen=True)
class Deliveries:
    table: InputTable
    pasts: tuple[Past, ...]
    as_of: date | None
    """The day up to which open orders are aged; None without a usable row."""
    rows: DeliveryRows
    left_out: tuple[Fault, ...]
    warnings: tuple[Fault, ...]


_memo: Memo[Deliveries] = Memo()


def read_deliveries(
    table: InputTable, calendar: Calendar, as_of: date | None, today: date, watch: Watch
) -> Deliveries:
    """Never fails: a row that cannot be used is listed in ``left_out``."""
    inputs = (table, calendar, as_of, today)
    return _memo.get(inputs, lambda: _read(*inputs, watch))


def _read(
    table: InputTable, calendar: Calendar, as_of: date | None, today: date, watch: Watch
) -> Deliveries:
    lines = sort_lines(table, as_of, watch)
    usable = [line for each in lines.usable.values() for line in each]
    as_of = as_of or _latest_date(usable, today)
    pasts = []
    for key, (name, row) in watched(lines.names.items(), "Measuring lead times", watch, 20):
        own = lines.usable.get(key, [])
        orders = _orders(name, _without_outdated(own, table), calendar, as_of or today)
        pasts.append(Past(name, row, tuple(own), orders))
    rows = DeliveryRows(
        total=len(usable) + len(lines.left_out),
        usable=len(usable),
        items=len({key.component for key in lines.usable}),
        reasons=tuple(Counter(reason for _, reason, _ in lines.left_out).most_common()),
    )
    doubts = _doubts(table, usable, as_of or today, today)
    warnings = (_summary(lines, rows), *doubts, _mistyped_years(table, lines))
    left_out = tuple(fault for _, _, fault in lines.left_out)
    return Deliveries(table, tuple(pasts), as_of, rows, left_out, tuple(filter(None, warnings)))


def _latest_date(lines: list[Line], today: date) -> date | None:
    """One date mistyped into the future must not age every open order by years."""
    days = {line.received or line.ordered for line in lines}
    return max({day for day in days if day <= today} or days, default=None)


def _without_outdated(lines: list[Line], table: InputTable) -> list[Line]:
    """Where two exports overlap, an order that one shows as complete is not open."""
    if all(line.received for line in lines):
        return lines
    sources = {line: (line.order, line.ordered, table.rows[line.row].source) for line in lines}
    unfinished = {sources[line] for line in lines if not line.received}
    complete = {each[:2] for each in sources.values() if each[0] and each not in unfinished}
    return [line for line in lines if line.received or sources[line][:2] not in complete]


def _orders(
    name: OfferName, lines: list[Line], calendar: Calendar, as_of: date
) -> tuple[Order, ...]:
    """A split delivery ends with its last receipt, and is open while any part of it is."""
    ends: dict[tuple[str | int, date], date] = {}
    for row, ordered, received, order, _ in lines:
        end = received or date.max
        key = (order or row, ordered)
        ends[key] = max(end, ends.get(key, end))
    starts = [ordered for _, ordered in ends]
    receipts = [None if end == date.max else end for end in ends.values()]
    until = [end or max(as_of, start) for start, end in zip(starts, receipts, strict=True)]
    periods = calendar.lead_times(starts, until, name.supplier)
    return tuple(
        Order(*name, start, end, min(length, LONGEST_LEAD_TIME))
        for start, end, length in zip(starts, receipts, periods, strict=True)
    )


def _summary(lines: SortedLines, rows: DeliveryRows) -> Fault | None:
    if not lines.left_out:
        return None
    reasons = ", ".join(f"{count:,} {reason}" for reason, count in rows.reasons)
    return replace(
        lines.left_out[0][2],
        cause=f"Of {counted(rows.total, 'delivery row')}, {rows.usable:,} can be used, over "
        f"{counted(rows.items, 'item')}. Left out: {reasons}.",
        remedy="The table Rows left out lists each with its cause; this is the first.",
    )


def _doubts(table: InputTable, lines: list[Line], as_of: date, today: date) -> list[Fault]:
    """Rows that are used as they stand, though they look wrong."""
    doubts = []
    future = [line.row for line in lines if line.received and line.received > today]
    if future:
        cause = f"The receipt date lies in the future in {counted(len(future), 'row')}."
        remedy = (
            "A promised date is not a receipt: clear it, or set History as of to the day of the "
            "export, which counts later receipts as open."
        )
        doubts.append(table.fault(min(future), Name.RECEIPT_DATE, cause, remedy, "warning"))
    longest = max((line.received - line.ordered for line in lines if line.received), default=None)
    stale = [
        line.row
        for line in lines
        if longest and line.received is None and as_of - line.ordered > 2 * longest
    ]
    if stale:
        cause = (
            f"In {counted(len(stale), 'row')} the order has been open for over twice the longest "
            "delivery, which makes its supplier look very late."
        )
        remedy = "If such an order is no longer expected, set its Status to cancelled."
        doubts.append(table.fault(min(stale), Name.RECEIPT_DATE, cause, remedy, "warning"))
    return doubts


def _mistyped_years(table: InputTable, lines: SortedLines) -> Fault | None:
    """A year that is off by one leaves a possible date, and a lead time far beyond the others."""
    suspects: list[tuple[int, int]] = []
    for own in lines.usable.values():
        days = {line.row: (line.received - line.ordered).days for line in own if line.received}
        usual = median_low(days.values()) if days else 0
        suspects += [(row, d) for row, d in days.items() if d >= max(365, 5 * usual)]
    if not suspects:
        return None
    row, longest = max(suspects, key=itemgetter(1))
    cause = (
        f"In {counted(len(suspects), 'row')} the delivery took over a year and five times as long "
        f"as is usual for its offer; this one took {longest:,} days."
    )
    remedy = "Check the years of both dates. As it stands, the delay counts."
    return table.fault(row, Name.RECEIPT_DATE, cause, remedy, "warning")


def window_start(as_of: date | None, months: float | None) -> date:
    """The first order date within the last so many months."""
    if months is None or as_of is None:
        return date.min
    return as_of - timedelta(days=round(min(months, 12_000) * 365.25 / 12))
