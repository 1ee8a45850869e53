"""Orders as a supplier or an ERP may see them: no buffer, no due date, no other supplier."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from olas_planner.base.table import Field, Style, Table, build_table
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name


class PurchaseOrder(NamedTuple):
    supplier: str
    component: str
    description: str
    policy: str
    quantity: float
    price: float
    """Per unit, in the supplier's currency."""
    currency: str
    release: date
    requested: date


def purchase_order(
    study: Study, part: int, offer: int, quantity: float, release: date, requested: date
) -> PurchaseOrder:
    component, landing = study.problem.components[part], study.facts[part][offer].landing
    chosen = component.offers[offer]
    return PurchaseOrder(
        chosen.supplier,
        component.name,
        study.descriptions[part],
        chosen.policy,
        quantity,
        landing.price,
        landing.currency or study.currency,
        release,
        requested,
    )


def supplier_tables(orders: Iterable[PurchaseOrder]) -> dict[str, Table]:
    """By supplier."""
    rows: dict[str, list[PurchaseOrder]] = {}
    for order in sorted(orders, key=lambda each: (each.supplier.casefold(), each.release)):
        rows.setdefault(order.supplier, []).append(order)
    fields = (
        Field("PO number", kept=True),
        *map(Field, (Name.COMPONENT, Name.DESCRIPTION, Name.POLICY)),
        Field(Name.QUANTITY, Style.NUMBER),
        Field("Unit price", Style.MONEY),
        Field("Value", Style.MONEY),
        Field(Name.CURRENCY),
        Field(Name.ORDER_DATE, Style.DATE),
        Field("Delivery date", Style.DATE),
    )
    return {
        supplier: build_table(
            f"Orders to {supplier}",
            fields,
            ((None, *each[1:6], each.quantity * each.price, *each[6:]) for each in own),
            "Please confirm each price and delivery date.",
        )
        for supplier, own in rows.items()
    }
