"""The second example: three synthetic products from the gearbox's parts, in mid-production."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

from olas_core.watch import UNWATCHED
from olas_planner.example.document import FIRST_DUE, example_document
from olas_planner.example.gearbox import FORGE, PARTS
from olas_planner.study.findings import Findings
from olas_planner.study.names import name_key
from olas_planner.study.products.bill import Bill
from olas_planner.workbook.column import Name, Sheet
from olas_planner.workbook.document import Document, InputTable, Value
from olas_planner.workbook.sheets import (
    BILL_OF_MATERIALS,
    COMPONENTS,
    DELIVERIES,
    DEMAND,
    OPEN_ORDERS,
    PRODUCTS,
    RATES,
    STOCK_LIST,
    SUPPLIERS,
)

_Cells = dict[str, Value]
_PRODUCTS = {"Gearbox G-400": 12.0, "Geared motor GM-400": 20.0, "Brake motor GM-400 B": 45.0}
"""With their backlog costs."""
_GEARBOX, _MOTOR, _BRAKE = _PRODUCTS
_ASSEMBLIES = (
    *((_GEARBOX, "Housing set", 0), (_GEARBOX, "Gear train", 2)),
    *((_MOTOR, _GEARBOX, 0), (_BRAKE, _MOTOR, 0)),
)
_PARENTS = {
    **dict.fromkeys(("GB-1030", "GB-6010", "GB-6030"), _MOTOR),
    "GB-6020": _BRAKE,
    **dict.fromkeys(("GB-2", "GB-3", "GB-4"), "Gear train"),
    "GB": "Housing set",
}
"""By the start of a part's number."""
_BUILDS = ((_MOTOR, 60.0), (_GEARBOX, 40.0), (_BRAKE, 20.0)) * 3
_HELD_UP = ("GB-2010", "GB-3010")
"""Their orders for the first build have not come."""


def family_document(first_due: date = FIRST_DUE) -> Document:
    """Today is the Monday after the history of ``example_document(first_due)``."""
    document = example_document(first_due)
    as_of = document.setting(Name.HISTORY_AS_OF)
    assert isinstance(as_of, date)
    today = as_of + timedelta(-as_of.weekday() % 7)
    builds = [(today + timedelta(weeks=2 * n + 1), *each) for n, each in enumerate(_BUILDS)]
    rows: dict[Sheet, list[_Cells]] = {
        PRODUCTS: [{Name.PRODUCT: name, Name.BACKLOG_COST: b} for name, b in _PRODUCTS.items()],
        BILL_OF_MATERIALS: list(_bill()),
        DEMAND: [{Name.DUE_DATE: d, Name.PRODUCT: p, Name.QUANTITY: q} for d, p, q in builds],
        RATES: [{Name.CURRENCY: "USD", Name.RATE: 0.92}],
        SUPPLIERS: [{Name.SUPPLIER: FORGE.name, Name.CURRENCY: "USD", Name.DUTY: 0.037}],
    }
    for sheet, cells in rows.items():
        document = document.with_table(InputTable(sheet).with_rows_added(*cells))
    parts, history = document.table(COMPONENTS), document.table(DELIVERIES)
    column = COMPONENTS.index(Name.QUANTITY_PER_PRODUCT)
    received = (row for row in history.rows if row.values[DELIVERIES.index(Name.RECEIPT_DATE)])
    for table in (
        parts.with_values({(row, column): None for row in range(len(parts.rows))}),
        replace(history, rows=tuple(received)),
        *_supplies(document, builds, today),
    ):
        document = document.with_table(table)
    document = document.with_setting(Name.PRODUCT, "GM-400 family (synthetic example)")
    return document.with_setting(Name.TODAY, today)


def _bill() -> Iterator[_Cells]:
    for parent, child, offset in _ASSEMBLIES:
        yield {Name.PARENT: parent, Name.COMPONENT: child, Name.OFFSET: float(offset) or None}
    for part in PARTS:
        parent = next(name for start, name in _PARENTS.items() if part.number.startswith(start))
        yield {
            Name.PARENT: parent,
            Name.COMPONENT: part.number,
            Name.QUANTITY: float(part.quantity),
        }


def _supplies(
    document: Document, builds: list[tuple[date, str, float]], today: date
) -> tuple[InputTable, InputTable]:
    """What ordering from today's suppliers, at today's lead times, has led to."""
    bill = Bill(document.table(BILL_OF_MATERIALS), Findings(document), UNWATCHED)
    stock, orders = dict[str, float](), list[_Cells]()
    for due, product, quantity in builds:
        uses = bill.bought(name_key(product), due, quantity)
        for part in (part for part in PARTS if name_key(part.number) in uses):
            units, bid = uses[name_key(part.number)].quantity, part.bids[0]
            ordered = due - timedelta(weeks=part.current_lead_time // 5)
            has_come = ordered + timedelta(round(1.4 * bid.quote * bid.firm.slip)) <= today
            if has_come and not (part.number in _HELD_UP and due == builds[0][0]):
                stock[part.number] = stock.get(part.number, 0.0) + units
            elif ordered < today:
                orders.append(
                    {
                        Name.COMPONENT: part.number,
                        Name.SUPPLIER: bid.firm.name,
                        Name.POLICY: bid.policy,
                        Name.ORDER_DATE: ordered,
                        Name.QUANTITY: units,
                        Name.ORDER: f"PO-{50001 + len(orders)}",
                    }
                )
    held: list[_Cells] = [{Name.COMPONENT: name, Name.STOCK: n} for name, n in stock.items()]
    return InputTable(STOCK_LIST).with_rows_added(*held), InputTable(OPEN_ORDERS).with_rows_added(
        *orders
    )
