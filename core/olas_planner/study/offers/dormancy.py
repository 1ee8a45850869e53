"""Suppliers that history alone names, and that the buyers have long stopped ordering from."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from olas_planner.base.formatting import counted, listed
from olas_planner.study.deliveries.orders import window_start
from olas_planner.study.deliveries.past_order import Order
from olas_planner.study.findings import Findings
from olas_planner.study.names import OfferName, name_key
from olas_planner.study.offers.parts import Candidate, Part
from olas_planner.study.settings import Settings
from olas_planner.workbook.column import Name
from olas_planner.workbook.settings import NEVER
from olas_planner.workbook.sheets import DELIVERIES

_USUAL_MONTHS = 24.0


def dormant_after(settings: Settings, format_version: int) -> float | None:
    """In months; None if no offer ever is."""
    if format_version == 1 or settings.text(Name.DORMANT_AFTER) == NEVER:
        return None
    months = settings.number(Name.DORMANT_AFTER)
    return _USUAL_MONTHS if months is None else months


def mark_dormant(
    parts: Iterable[Part],
    other_orders: Mapping[OfferName, Sequence[Order]],
    months: float | None,
    findings: Findings,
) -> None:
    """Today's supplier is never dormant, and nor is the last that a part could be bought from."""
    if months is None:
        return
    elsewhere: dict[str, date] = {}
    for name, orders in other_orders.items():
        elsewhere[name.component] = max(_latest(orders), elsewhere.get(name.component, date.min))
    dormant: list[Candidate] = []
    for part in parts:
        last = {offer: _latest(offer.orders) for offer in part.offers if offer.paid_on}
        if not last:
            continue
        latest = max(*last.values(), elsewhere.get(part.name, date.min))
        since = min(window_start(latest, months), max(last.values()))
        today = name_key(part.record.text(Name.CURRENT_SUPPLIER)) if part.record else ""
        dormant += [o for o, day in last.items() if day < since and o.name.key.supplier != today]
    for offer in dormant:
        offer.dormant = True
    if dormant:
        findings.about_sheet(
            DELIVERIES,
            f"Left out as dormant, with no order in the {counted(months, 'month')} before the "
            f"part's latest: {listed([str(offer.name) for offer in dormant], 2)}.",
            "The table Dormant offers lists them, and says which are worth a new quote.",
            "warning",
        )


def _latest(orders: Sequence[Order]) -> date:
    return max((order.ordered for order in orders), default=date.min)
