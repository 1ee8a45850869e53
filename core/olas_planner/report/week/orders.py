"""The orders to release, now and later, and the open orders to chase."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from olas_planner.base.formatting import counted, with_unit
from olas_planner.base.table import Entry, Field, Marked, Style, Table, build_table
from olas_planner.replanning.open_orders import OpenOrder
from olas_planner.replanning.week import Action, Week
from olas_planner.report.evidence.offers import reliability_is_unknown
from olas_planner.report.plan.lines import surest_of, time_in_hand
from olas_planner.report.plan.orders import (
    COMPONENT,
    DESCRIPTION,
    DUE,
    POLICY,
    QUANTITY,
    RELEASE,
    REQUESTED,
    SUPPLIER,
)
from olas_planner.report.purchase_orders import PurchaseOrder, purchase_order
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name

_WORTH_CHASING = 0.05
"""The chance of being late."""
_IN_TIME = Field("Chance in time", Style.PERCENT, "That it is there when it is needed.")


class Awaited(NamedTuple):
    """An open order, and the lots that count on it, earliest first."""

    order: OpenOrder
    lots: list[Action]

    @property
    def cost(self) -> float:
        return sum(each.delay_cost for each in self.lots)


def to_send(study: Study, order: Action) -> PurchaseOrder:
    assert order.offer is not None
    assert order.release is not None
    part, need = order.lot.part, order.lot.need
    offer, handling = study.problem.components[part].offers[order.offer], study.parts[part].handling
    early = time_in_hand(offer, order.planned, handling)
    requested = max(order.release, study.calendar.release_date(need, early, order.supplier))
    return purchase_order(study, part, order.offer, order.quantity, order.release, requested)


def value_of(study: Study, order: Action) -> float:
    """Landed, in the plan's currency."""
    return order.quantity * study.problem.components[order.lot.part].offers[order.offer or 0].price


def chance_of(study: Study, action: Action) -> float | str:
    """A quote alone says nothing of risk."""
    offer = action.lot.order.offer if action.lot.order else action.offer
    if offer is None or action.chance < 1:
        return action.chance
    if reliability_is_unknown(study, action.lot.part, offer):
        return "unknown"
    return surest_of(study.facts[action.lot.part][offer])


def orders_table(title: str, study: Study, orders: Sequence[Action], note: str) -> Table:
    is_foreign = any(study.facts[e.lot.part][e.offer or 0].landing.currency for e in orders)

    def row(order: Action) -> tuple[Entry | Marked, ...]:
        sent, remark = to_send(study, order), _remark(study, order)
        return (
            *(*sent[:6], sent.currency if is_foreign else None, value_of(study, order)),
            *(sent.release, sent.requested, order.due, order.product, chance_of(study, order)),
            order.lot.units if order.lot.units != order.quantity else None,
            Marked(remark, "warning") if remark else None,
        )

    fields = (
        *(SUPPLIER, COMPONENT, DESCRIPTION, POLICY, QUANTITY),
        Field(Name.PRICE, Style.MONEY, "Per unit, in the supplier's currency."),
        Field(Name.CURRENCY),
        Field(with_unit("Order value", study.currency), Style.MONEY),
        *(RELEASE, REQUESTED, DUE, Field(Name.PRODUCT, key=True), _IN_TIME),
        Field("Needed", Style.NUMBER, "For this due date. The rest serves later ones."),
        Field("Remark"),
    )
    return build_table(title, fields, map(row, orders), note)


def _remark(study: Study, order: Action) -> str:
    if first := order.lot.order:
        return f"Backs up {first.number or 'the order'} of {first.ordered} from {first.supplier}"
    part = study.problem.components[order.lot.part]
    missing = part.offers[order.offer or 0].lead_time.quantile(0.5) - order.planned
    if missing > 0 and order.chance < 0.5 and order.is_now:
        return f"Rush: it usually takes {counted(missing, study.calendar.period)} longer"
    return ""


def awaited_orders(week: Week) -> list[Awaited]:
    """Those whose lateness costs most come first."""
    lots = defaultdict[OpenOrder, list[Action]](list)
    for action in week.actions:
        for order in filter(None, (action.lot.order, action.lot.cover)):
            lots[order].append(action)
    found = (Awaited(order, lots[order]) for order in week.open_orders)
    return sorted(found, key=lambda each: (-each.cost, not each.lots, each.order.ordered))


def forecast(study: Study, order: OpenOrder, probability: float) -> date:
    """The day by which it has been received with this chance."""
    wait = max(0, order.remaining.quantile(probability) - study.parts[order.part].handling)
    return study.calendar.arrival_date(study.today, wait, order.supplier)


def chase_table(title: str, study: Study, orders: Sequence[Awaited]) -> Table:
    def row(each: Awaited) -> tuple[Entry | Marked, ...]:
        order, first, advice = each.order, next(iter(each.lots), None), _advice(each)
        return (
            *(order.supplier, study.problem.components[order.part].name),
            *(study.descriptions[order.part], order.number, order.quantity),
            Marked(advice, "warning" if is_worth_chasing(each) else None),
            *(each.cost, first and chance_of(study, first), first and first.lot.need),
            *(forecast(study, order, 0.5), forecast(study, order, 0.9), order.confirmed),
            order.ordered,
        )

    fields = (
        *(SUPPLIER, COMPONENT, DESCRIPTION, Field(Name.ORDER, key=True)),
        Field("Still due", Style.NUMBER),
        Field("Advice"),
        Field(
            with_unit("Cost of lateness", study.currency),
            Style.MONEY,
            "Expected, over all the builds that wait for it.",
        ),
        _IN_TIME,
        Field("Needed on", Style.DATE),
        Field("Expected", Style.DATE, "Half of such orders are there by then."),
        Field("9 in 10 by", Style.DATE),
        Field(Name.CONFIRMED_DATE, Style.DATE, "What the supplier says."),
        Field(Name.ORDER_DATE, Style.DATE, key=True),
    )
    note = "All open orders. Those whose lateness is expected to cost most come first."
    return build_table(title, fields, map(row, orders), note)


def is_worth_chasing(awaited: Awaited) -> bool:
    order, lots = awaited
    if not lots:
        return False
    is_doubtful = order.is_overdue or _is_confirmed_late(awaited) or lots[0].kind == "back up"
    return is_doubtful or (order.age > 0 and 1 - lots[0].chance >= _WORTH_CHASING)


def _is_confirmed_late(awaited: Awaited) -> bool:
    return (awaited.order.confirmed or date.min) > awaited.lots[0].lot.need


def _advice(awaited: Awaited) -> str:
    if not is_worth_chasing(awaited):
        return "Wait" if awaited.lots else "No build needs it"
    if awaited.order.is_overdue:
        return "Chase: overdue"
    if _is_confirmed_late(awaited):
        return "Chase: confirmed too late"
    return "Chase, and back up" if awaited.lots[0].kind == "back up" else "Chase"
