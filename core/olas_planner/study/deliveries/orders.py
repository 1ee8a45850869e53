"""Past orders and their lead times, from the rows of Deliveries."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import repeat
from operator import itemgetter
from typing import NamedTuple

from olas_core.distribution import LONGEST_LEAD_TIME
from olas_core.watch import Watch, watched
from olas_planner.base.faults import Fault
from olas_planner.study.calendar.periods import Calendar
from olas_planner.study.deliveries.lines import Line, SortedLines, sort_lines
from olas_planner.study.deliveries.open_lines import OpenLine, judge_open_lines
from olas_planner.study.deliveries.past_order import DeliveryRows, Order
from olas_planner.study.deliveries.warnings import delivery_warnings, forgotten_fault
from olas_planner.study.memo import Memo
from olas_planner.study.names import OfferName, name_key
from olas_planner.study.records import text_of
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import InputTable
from olas_planner.workbook.sheets import DELIVERIES, OFFERS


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
    open_lines: tuple[OpenLine, ...]


_memo: Memo[Deliveries] = Memo()
_RECEIPT = DELIVERIES.index(Name.RECEIPT_DATE)
_STATED = itemgetter(
    *map(OFFERS.index, (Name.COMPONENT, Name.SUPPLIER, Name.QUOTED_LEAD_TIME, Name.LONGEST))
)


def read_deliveries(
    table: InputTable,
    offers: InputTable,
    calendar: Calendar,
    as_of: date | None,
    today: date,
    watch: Watch,
    *,
    weighed: bool = True,
) -> Deliveries:
    """Never fails: a row that cannot be used is listed in ``left_out``.

    If ``weighed``, the lines of one order count once together.
    """
    quoted = _quoted_days(offers, calendar) if table.rows else {}
    inputs = (table, calendar, as_of, today, quoted, weighed)
    return _memo.get(inputs, lambda: _read(*inputs, watch))


def _quoted_days(offers: InputTable, calendar: Calendar) -> dict[tuple[str, str], float]:
    """The longest lead time that Offers states, by the keys of component and supplier."""
    days: dict[tuple[str, str], float] = {}
    for component, supplier, *stated in (_STATED(row.values) for row in offers.rows):
        key = name_key(text_of(component)), name_key(text_of(supplier))
        for periods in stated:
            if isinstance(periods, float | int):
                days[key] = max(days.get(key, 0), periods * calendar.period_days)
    return days


def _read(
    table: InputTable,
    calendar: Calendar,
    as_of: date | None,
    today: date,
    quoted_days: Mapping[tuple[str, str], float],
    weighed: bool,
    watch: Watch,
) -> Deliveries:
    lines = sort_lines(table, as_of, watch)
    usable = [line for each in lines.usable.values() for line in each]
    as_of = as_of or _latest_date(usable, today)
    current = {key: _without_outdated(own, table) for key, own in lines.usable.items()}
    waiting = judge_open_lines(table, lines.names, current, as_of or today, quoted_days)
    # An order that was received after History as of is open, but was not forgotten.
    waiting = [line for line in waiting if table.rows[line.row].values[_RECEIPT] is None]
    forgotten = {line.row: forgotten_fault(table, line) for line in waiting if line.set_aside}
    merged = {key: _merged(own, forgotten) for key, own in current.items()}
    orders = _orders(merged, lines, calendar, as_of or today, watch)
    if not weighed:
        orders = {key: tuple(Order(*each[:6]) for each in own) for key, own in orders.items()}
    pasts = tuple(
        Past(name, row, tuple(lines.usable.get(key, ())), orders.get(key, ()))
        for key, (name, row) in lines.names.items()
    )
    left_out = [*lines.left_out, *((row, "forgotten", each) for row, each in forgotten.items())]
    rows = DeliveryRows(
        total=len(usable) + len(lines.left_out),
        usable=len(usable) - len(forgotten),
        items=len({key.component for key, own in merged.items() if own}),
        reasons=tuple(Counter(reason for _, reason, _ in left_out).most_common()),
    )
    warnings = delivery_warnings(table, lines, rows, list(forgotten.values()), today)
    faults = tuple(fault for _, _, fault in sorted(left_out, key=itemgetter(0)))
    return Deliveries(table, pasts, as_of, rows, faults, warnings, tuple(waiting))


def _latest_date(lines: list[Line], today: date) -> date | None:
    """One date mistyped into the future must not age every open order by years."""
    days = {line.received or line.ordered for line in lines}
    return max({day for day in days if day <= today} or days, default=None)


def _without_outdated(lines: list[Line], table: InputTable) -> list[Line]:
    """Where two exports overlap, an order that one shows as complete is not open."""
    if all(line.received for line in lines):
        return lines
    sources = {line.row: (line.identity, table.rows[line.row].source) for line in lines}
    unfinished = {sources[line.row] for line in lines if not line.received}
    complete = {each[0] for each in sources.values() if each not in unfinished}
    return [
        line for line in lines if line.received or not line.order or line.identity not in complete
    ]


def _merged(lines: list[Line], forgotten: Collection[int]) -> list[Line]:
    """A split delivery ends with its last receipt, and is open while any part of it is."""
    if forgotten:
        lines = [line for line in lines if line.row not in forgotten]
    if len({line.order or line.row for line in lines}) == len(lines):
        return lines
    last: dict[object, Line] = {}
    for line in lines:
        key = line.identity if line.order else line.row
        known = last.setdefault(key, line)
        if (line.received or date.max) > (known.received or date.max):
            last[key] = line
    return list(last.values())


def _orders(
    merged: Mapping[OfferName, list[Line]],
    lines: SortedLines,
    calendar: Calendar,
    as_of: date,
    watch: Watch,
) -> dict[OfferName, tuple[Order, ...]]:
    # Without a number, what was ordered together and came together is taken for one order.
    numbers = {
        key: [(line.order or line.received, line.ordered) for line in own]
        for key, own in merged.items()
    }
    parts: defaultdict[str, Counter[object]] = defaultdict(Counter)
    for key, own_numbers in numbers.items():
        parts[key.supplier].update(set(own_numbers))
    orders = {}
    for key, own in watched(merged.items(), "Measuring lead times", watch, 20):
        name, repeats = lines.names[key][0], Counter(numbers[key])
        starts, ends = [line.ordered for line in own], [line.received for line in own]
        until = [end or max(as_of, start) for start, end in zip(starts, ends, strict=True)]
        periods = calendar.lead_times(starts, until, name.supplier) if own else []
        if max(periods, default=0) > LONGEST_LEAD_TIME:
            periods = [min(each, LONGEST_LEAD_TIME) for each in periods]
        weights = [1 / repeats[each] if type(each[0]) is str else 1.0 for each in numbers[key]]
        together = map(parts[key.supplier].__getitem__, numbers[key])
        columns = zip(*map(repeat, name), starts, ends, periods, weights, together, strict=False)
        orders[key] = tuple(map(Order._make, columns))
    return orders


def window_start(as_of: date | None, months: float | None) -> date:
    """The first order date within the last so many months."""
    if months is None or as_of is None:
        return date.min
    return as_of - timedelta(days=round(min(months, 12_000) * 365.25 / 12))
