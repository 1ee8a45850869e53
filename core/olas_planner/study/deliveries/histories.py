"""An offer's orders as the estimator's evidence."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from olas_core.history import History
from olas_planner.study.deliveries.past_order import Order
from olas_planner.study.names import OfferName


def history_from(
    name: OfferName, orders: Iterable[Order], start: date, quote: int | None
) -> History:
    """Of the orders placed from ``start`` on. The lines of one order count once together."""
    counts: defaultdict[int, float] = defaultdict(float)
    waiting: defaultdict[int, float] = defaultdict(float)
    delivered = worth = 0.0
    for order in orders:
        if order.ordered < start:
            continue
        if order.received:
            counts[order.periods] += order.weight
            delivered += order.weight
            worth += order.weight / order.parts
        else:
            waiting[order.periods] += order.weight
    return History(
        name.component,
        name.supplier,
        policy=name.policy,
        counts=tuple(counts.items()),
        open_ages=tuple(age for age, count in waiting.items() for _ in range(round(count) or 1)),
        quoted_lead_time=quote,
        parts_per_order=round(delivered / worth, 6) if worth else 1.0,
    )
