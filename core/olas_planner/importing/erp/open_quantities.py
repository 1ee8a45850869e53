"""How much of an order line is still to come."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date

from olas_planner.base.spelling import folded
from olas_planner.importing.erp.profiles import PROFILES, profiles_of
from olas_planner.importing.erp.statuses import Status, status_of
from olas_planner.importing.tables.columnar import Columnar
from olas_planner.importing.tables.headings import heading_keys
from olas_planner.importing.values.cell_value import amount_of, cell_text
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Value

OUTSTANDING = folded(
    "Still to be delivered (qty), Still to be delivered, To be del., Open quantity, Open qty, "
    "Outstanding quantity, Remaining quantity, Quantity due, Quantity to receive, Pending qty, "
    "Pending quantity, Noch zu liefern (Menge), Noch zu liefern, Offene Menge, Restmenge, "
    "Reste à livrer, Reste à livrer (qté), Encore à livrer (qté)"
)
RECEIVED = folded(
    "Received quantity, Quantity received, Received qty, Qty received, Quantité reçue, Qté reçue, "
    "Gelieferte Menge, Erhaltene Menge"
)
_ORDERED = folded(
    "Quantity, Qty, Order quantity, Ordered quantity, Quantity ordered, product_qty, Menge, "
    "Bestellmenge, Quantité, Quantité commandée, Quantité de commande"
)
_TOLERATED = 0.1
"""The share by which a delivery may fall short and still end its line."""
_LINE = (Name.ORDER, Name.ORDER_LINE, Name.COMPONENT, Name.SUPPLIER, Name.ORDER_DATE)


def figures(table: Columnar, headers: frozenset[str]) -> list[float | None] | None:
    """The numbers in the first of the user's own columns that has one of these headers."""
    for header, (origin, cells) in table.extras.items():
        if not headers.isdisjoint(heading_keys(table.layout.block.headers.get(origin, header))):
            table.served[origin] = "open quantity"
            amounts = {cell: amount_of(cell_text(cell)) for cell in set(cells)}
            return [a and (a.with_point or a.with_comma or 0.0) for a in map(amounts.get, cells)]
    return None


def is_open(status: Value) -> bool:
    return not isinstance(status, str) or status_of(status) is Status.ORDINARY


def shortfall(ordered: Value, receipts: Iterable[tuple[Value, Value]]) -> float | None:
    """``receipts`` are (quantity, status). None where a quantity is unknown."""
    arrived = 0.0
    for quantity, status in receipts:
        if not isinstance(quantity, float):
            return None
        kind = status_of(status) if isinstance(status, str) else Status.ORDINARY
        if kind is Status.REVERSAL:
            arrived -= abs(quantity)
        elif kind in (Status.ORDINARY, Status.COMPLETE):
            arrived += max(quantity, 0.0)
    if not isinstance(ordered, float):
        return None
    return round(ordered - arrived, 9) if ordered - arrived > _TOLERATED * ordered else 0.0


def with_remainders(table: Columnar) -> list[Columnar]:
    """Of order lines that state what was received: an open row for whatever is still due."""
    if Name.QUANTITY not in table.values or Name.RECEIPT_DATE not in table.values:
        return [table]
    is_received = not RECEIVED.isdisjoint(heading_keys(table.layout.header(Name.QUANTITY)))
    stated, ordered = figures(table, OUTSTANDING), figures(table, _ORDERED) if is_received else None
    if not (stated or ordered):
        return [table]
    quantities, receipts = table.values[Name.QUANTITY], table.values[Name.RECEIPT_DATE]
    statuses, rows_of = table.column(Name.STATUS), defaultdict(list)
    keys = zip(*map(table.column, _LINE), ordered or table.column(""), strict=True)
    for row, key in enumerate(keys):
        rows_of[key].append(row)
    dates_the_order = PROFILES["odoo"] in profiles_of(table.layout.block.headers.values())
    remainders = {}
    for key, rows in rows_of.items():
        last, got = rows[-1], [(quantities[row] or 0.0, statuses[row]) for row in rows]
        due = stated[last] if stated else shortfall(key[-1], got)
        if not due or due < 0 or not all(is_open(statuses[row]) for row in rows):
            continue
        if dates_the_order and quantities[last] == 0:
            receipts[last] = None
        if waiting := [row for row in rows if not isinstance(receipts[row], date)]:
            quantities[waiting[0]] = due if len(waiting) == 1 else quantities[waiting[0]]
        else:
            remainders[last] = due
    rest = open_rows(table, remainders, [statuses[row] for row in remainders])
    return [table, rest] if remainders else [table]


def open_rows(table: Columnar, due: Mapping[int, float], statuses: Sequence[Value]) -> Columnar:
    """Copies of these rows without their receipt, each for the quantity still due."""
    rest = replace(table)
    rest.keep(list(due))
    rest.values[Name.RECEIPT_DATE] = rest.column("")
    rest.values |= {Name.QUANTITY: list(due.values()), Name.STATUS: list(statuses)}
    return rest
