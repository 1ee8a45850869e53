"""The second example: three synthetic products from the gearbox's parts, in mid-production."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

from olas_planner.example.document import FIRST_DUE, example_document
from olas_planner.example.gearbox import FORGE, PARTS
from olas_planner.study.build import build_study
from olas_planner.study.study import Study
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
    SCENARIOS,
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
_FORGOTTEN = {("GB-6020", 0): 0.9, ("GB-6010", 2): 0.9}
"""Orders that went out late, by part and turn, with their chance of being in time."""


def family_document(first_due: date = FIRST_DUE) -> Document:
    """Today is the Monday after the history of ``example_document(first_due)``."""
    document = example_document(first_due)
    as_of = document.setting(Name.HISTORY_AS_OF)
    assert isinstance(as_of, date)
    today = as_of + timedelta(-as_of.weekday() % 7)
    builds = [(today + timedelta(weeks=2 * n + 2), *each) for n, each in enumerate(_BUILDS)]
    rows: dict[Sheet, list[_Cells]] = {
        PRODUCTS: [{Name.PRODUCT: name, Name.BACKLOG_COST: b} for name, b in _PRODUCTS.items()],
        BILL_OF_MATERIALS: list(_bill()),
        DEMAND: [{Name.DUE_DATE: d, Name.PRODUCT: p, Name.QUANTITY: q} for d, p, q in builds],
        RATES: [{Name.CURRENCY: "USD", Name.RATE: 0.92}],
        SUPPLIERS: [{Name.SUPPLIER: FORGE.name, Name.CURRENCY: "USD", Name.DUTY: 0.037}],
    }
    for sheet, cells in rows.items():
        document = document.with_table(InputTable(sheet).with_rows_added(*cells))
    # Each product has its own backlog cost, so a what-if on the setting would change nothing.
    what_ifs = document.table(SCENARIOS)
    changes = zip(what_ifs.rows, what_ifs.column(Name.CHANGE), strict=True)
    kept = tuple(row for row, change in changes if change != Name.BACKLOG_COST)
    document = document.with_table(replace(what_ifs, rows=kept))
    parts, history = document.table(COMPONENTS), document.table(DELIVERIES)
    column = COMPONENTS.index(Name.QUANTITY_PER_PRODUCT)
    received = (row for row in history.rows if row.values[DELIVERIES.index(Name.RECEIPT_DATE)])
    for table in (
        parts.with_values({(row, column): None for row in range(len(parts.rows))}),
        replace(history, rows=tuple(received)),
    ):
        document = document.with_table(table)
    document = document.with_setting(Name.PRODUCT, "GM-400 family (synthetic example)")
    document = document.with_setting(Name.TODAY, today)
    stock, orders = _supplies(build_study(document))
    return document.with_table(stock).with_table(orders)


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


def _supplies(study: Study) -> tuple[InputTable, InputTable]:
    """What ordering from today's suppliers, with a fair buffer, has led to."""
    stock, orders, calendar = list[_Cells](), list[_Cells](), study.calendar
    for part, facts in zip(study.problem.components, study.parts, strict=True):
        offer, held = part.offers[part.current_offer or 0], 0.0
        for turn, (need, units) in enumerate(facts.needs):
            ahead = offer.lead_time.quantile(_FORGOTTEN.get((part.name, turn), 0.995))
            ordered = calendar.release_date(need, ahead, offer.supplier)
            usual = offer.lead_time.quantile(0.5)
            if calendar.arrival_date(ordered, usual, offer.supplier) <= study.today:
                held += units
            elif ordered < study.today:
                orders.append(
                    {
                        Name.COMPONENT: part.name,
                        Name.SUPPLIER: offer.supplier,
                        Name.POLICY: offer.policy,
                        Name.ORDER_DATE: ordered,
                        Name.QUANTITY: units,
                        Name.ORDER: f"PO-{50001 + len(orders)}",
                    }
                )
        stock += [{Name.COMPONENT: part.name, Name.STOCK: held}] if held else []
    return InputTable(STOCK_LIST).with_rows_added(*stock), InputTable(OPEN_ORDERS).with_rows_added(
        *orders
    )
