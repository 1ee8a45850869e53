"""What looks wrong only when one table is held against another."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from olas_planner.base.faults import Fault
from olas_planner.base.spelling import quoted, rows_listed
from olas_planner.importing.tables.columnar import Columnar
from olas_planner.importing.values.cell_value import cell_text
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Value
from olas_planner.workbook.sheets import DELIVERIES, OFFERS

_A_DELIVERY = (
    Name.ORDER,
    Name.COMPONENT,
    Name.SUPPLIER,
    Name.ORDER_DATE,
    Name.RECEIPT_DATE,
    Name.QUANTITY,
)


def strangers(tables: Sequence[Columnar]) -> Iterator[Fault]:
    """Deliveries that share no name with the price list would be passed over unnoticed."""
    for name in (Name.COMPONENT, Name.SUPPLIER):
        offered = {each: 0 for t in tables if t.sheet is OFFERS for each in t.column(name) if each}
        for table in tables:
            if table.layout.has_our_name:
                continue
            own = (
                dict.fromkeys(filter(None, table.column(name))) if table.sheet is DELIVERIES else {}
            )
            if own and offered and own.keys().isdisjoint(offered):
                here, there = (quoted(cell_text(next(iter(each)))) for each in (own, offered))
                cause = f"No {name.lower()} here is in the price list: compare {here} with {there}."
                remedy = "If they are the same, use numbers in both tables or names in both."
                yield table.note(-1, name, cause, remedy)


def overlaps(tables: Sequence[Columnar]) -> Iterator[Fault]:
    """Without an order number, a delivery that is in two exports counts twice."""
    deliveries = [table for table in tables if table.sheet is DELIVERIES]
    seen: set[tuple[Value, ...]] = set()
    for table in deliveries if len(deliveries) > 1 else ():
        rows = list(zip(*map(table.column, _A_DELIVERY), strict=True))
        if again := [n for n, row in enumerate(rows) if row[0] is None and row in seen]:
            listed = rows_listed([table.lines[row] for row in again])
            cause = f"Another table has the same deliveries as {listed}, so they count twice."
            yield table.note(again[0], Name.COMPONENT, cause, "Export periods that do not overlap.")
        seen.update(rows)
