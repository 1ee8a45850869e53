"""The share of delays that a supplier's parts have in common, learnt from past orders."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date

from olas_core.estimation.sharing import Sharing, learn_sharing
from olas_planner.base.formatting import counted
from olas_planner.study.deliveries.past_order import Order
from olas_planner.study.memo import Memo

_memo: Memo[Sharing] = Memo()


def week_of(day: date) -> int:
    """Weeks start on Monday."""
    return (day.toordinal() - 1) // 7


def sharing_in(orders: Iterable[Order], start: date) -> Sharing:
    """Among the deliveries ordered from ``start`` on, by supplier and week of ordering."""
    delivered = [order for order in orders if order.received and order.ordered >= start]
    return _memo.get((delivered,), lambda: _learn(delivered))


def _learn(orders: list[Order]) -> Sharing:
    # Numbered in sorted order, so that the answer does not depend on the order of the rows.
    offers = {name: at for at, name in enumerate(sorted({order[:3] for order in orders}))}
    suppliers = {name: at for at, name in enumerate(sorted({name[1] for name in offers}))}
    return learn_sharing(
        [offers[order[:3]] for order in orders],
        [week_of(order.ordered) * len(suppliers) + suppliers[order.supplier] for order in orders],
        [order.periods for order in orders],
    )


def learnt_share(orders: Iterable[Order], start: date) -> tuple[float, tuple[str, str] | None]:
    """The share in whole percents; with too little to tell, 0 and a warning's cause and remedy."""
    found = sharing_in(orders, start)
    if found.share is not None:
        return round(found.share, 2), None
    return 0.0, (
        f"{too_little(found)} The plan takes delays as independent.",
        "Add more past deliveries, or enter a share yourself.",
    )


def too_little(found: Sharing) -> str:
    return (
        "There are too few deliveries to tell whether delays are shared: several parts with "
        "varying lead times were ordered from one supplier in the same week "
        f"{counted(found.batches, 'time')}, and it takes a few dozen."
    )
