"""How each supplier has delivered, over all its parts."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable
from statistics import fmean
from typing import TypeVar

from olas_core.history import History
from olas_planner.base.table import Entry, Field, Marked, Style, Table, build_table
from olas_planner.study.deliveries.past_order import Order
from olas_planner.study.names import name_key
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name

_Item = TypeVar("_Item", History, Order)

_TREND_DAYS = 8
"""A trend needs orders on this many different days."""
_CLEAR = 2.5
"""Standard errors from zero at which a trend is called one."""


def scorecard_table(study: Study) -> Table:
    """A row per supplier that offers a part of the product, from the history window."""
    names = {
        name_key(offer.supplier): offer.supplier
        for part in study.problem.components
        for offer in part.offers
    }
    histories = _by_supplier(study.histories)
    orders = _by_supplier(order for order in study.orders if order.ordered >= study.history_start)
    rows = tuple(
        (name, *_record(histories[key]), *_trend(study, orders[key]))
        for key, name in sorted(names.items())
    )
    unit = study.calendar.unit()
    fields = (
        Field(Name.SUPPLIER),
        Field("Parts", Style.COUNT, "With deliveries, also those that are not in this product."),
        Field("Deliveries", Style.NUMBER),
        Field("Open orders", Style.COUNT),
        Field(f"Mean ({unit})", Style.NUMBER, "The mean lead time of its deliveries."),
        Field(f"Spread ({unit})", Style.NUMBER, "Standard deviation about each part's own mean."),
        Field("Within quote", Style.PERCENT, "An open order past its quote counts as late."),
        Field(f"Change a year ({unit})", Style.NUMBER, "Of the lead time of the same part."),
        Field("Trend", help="Slowing or improving only where chance is an unlikely cause."),
    )
    note = "What each supplier has actually done, over all its parts. Nothing here is estimated."
    return build_table("Supplier scorecard", fields, rows, note)


def _by_supplier(items: Iterable[_Item]) -> defaultdict[str, list[_Item]]:
    grouped: defaultdict[str, list[_Item]] = defaultdict(list)
    for item in items:
        grouped[name_key(item.supplier)].append(item)
    return grouped


def _record(histories: list[History]) -> tuple[Entry, ...]:
    delivered = [history for history in histories if history.deliveries]
    deliveries = sum(history.deliveries for history in delivered)
    total = squares = kept = due = 0.0
    for history in delivered:
        own = sum(periods * count for periods, count in history.counts)
        mean = own / history.deliveries
        total += own
        squares += sum(count * (periods - mean) ** 2 for periods, count in history.counts)
    for history in histories:
        if (quote := history.quoted_lead_time) is not None:
            kept += sum(count for periods, count in history.counts if periods <= quote)
            due += history.deliveries + sum(age > quote for age in history.open_ages)
    freedom = deliveries - len(delivered)
    return (
        len({history.component for history in delivered}),
        deliveries,
        sum(len(history.open_ages) for history in histories) or None,
        round(total / deliveries, 1) if deliveries else None,
        round(math.sqrt(squares / freedom), 1) if freedom > 0 else None,
        kept / due if due else None,
    )


def _trend(study: Study, orders: Iterable[Order]) -> tuple[Entry, Entry | Marked]:
    """The slope of lead time on order date within each offer. Orders of one day count as one."""
    by_offer = defaultdict(list)
    for order in orders:
        if order.received:
            days = (order.received - order.ordered).days
            by_offer[order.component, order.policy].append((days, order.ordered, order.periods))
    if not by_offer or study.history_as_of is None:
        return None, "Not known"
    points = []
    for delivered in by_offer.values():
        # Of the latest orders only the quick have arrived, which would pass for an improvement.
        slow = sorted(delivered)[int(0.95 * len(delivered))][0]
        old = [
            (ordered.toordinal(), periods)
            for _, ordered, periods in delivered
            if (study.history_as_of - ordered).days >= slow
        ]
        if len(old) > 1:
            middle, mean = (fmean(each) for each in zip(*old, strict=True))
            points += [(day, (day - middle) / 365.25, periods - mean) for day, periods in old]
    leverage = sum(years**2 for _, years, _ in points)
    days = len({day for day, _, _ in points})
    if days < _TREND_DAYS or not leverage:
        return None, "Too few orders"
    slope = sum(years * excess for _, years, excess in points) / leverage
    misses: defaultdict[int, float] = defaultdict(float)
    for day, years, excess in points:
        misses[day] += years * (excess - slope * years)
    error = math.hypot(*misses.values()) / leverage * days / (days - 2)
    change = round(slope, 1) + 0.0
    if not change or abs(slope) <= _CLEAR * error:
        return change, "No clear trend"
    return change, Marked("Slowing", "warning") if slope > 0 else "Improving"
