"""Order lines in one table and their receipts in another, as most ERP systems export them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from olas_desktop.faults import Fault
from olas_desktop.reading.columnar import Columnar
from olas_desktop.reading.layout import Layout
from olas_desktop.reading.spelling import fold, folded, rows_listed
from olas_desktop.reading.values import amount_of, cell_text

_OUTSTANDING = folded(
    "Still to be delivered (qty), Still to be delivered, To be del., Open quantity, Open qty, "
    "Outstanding quantity, Pending qty, Noch zu liefern (Menge), Noch zu liefern, Offene Menge, "
    "Reste à livrer, Reste à livrer (qté), Encore à livrer (qté)"
)
_FROM_THE_ORDER = ("Component", "Supplier", "Policy", "Order date")
_PRICE = ("Price", "Price unit", "Currency")


def paired(layouts: Sequence[Layout]) -> list[Layout]:
    """With ``joined`` set on the tables of orders and of receipts, if there are both."""
    both = {"orders", "receipts"} <= {layout.half for layout in layouts}
    return [replace(layout, joined=both and bool(layout.half)) for layout in layouts]


def join_receipts(tables: Sequence[Columnar]) -> tuple[list[Columnar], list[Fault]]:
    """Fills each receipt in from its order line. Of the order lines, only open ones are left."""
    orders, receipts = (
        [table for table in tables if table.layout.joined and table.layout.half == half]
        for half in ("orders", "receipts")
    )
    if not receipts:
        return list(tables), []
    has_lines = all("Order line" in table.values for table in (*orders, *receipts))
    within = "Order line" if has_lines else "Component"
    lines = {key: (table, row) for table in orders for row, key in enumerate(_keys(table, within))}
    received: set[tuple[str, str]] = set()
    notes = []
    for table in receipts:
        keys = _keys(table, within)
        found = [lines.get(key) if key[0] else None for key in keys]
        received.update(key for key, line in zip(keys, found, strict=True) if line)
        _fill_in(table, found)
        if lone := [line for line, order in zip(table.lines, found, strict=True) if not order]:
            cause = f"No order line was found for the receipts in {rows_listed(lone)}."
            remedy = "To use them, export older orders too."
            notes.append(table.note(found.index(None), "Order", cause, remedy))
    days = (day for table in receipts for day in table.values["Receipt date"])
    first = min((day for day in days if isinstance(day, date)), default=date.min)
    others = [table for table in tables if table not in orders]
    for table in orders:
        rest = _still_open(table, [key in received for key in _keys(table, within)])
        others.append(rest)
        notes += _doubt_early_orders(rest, first)
    return others, notes


def _keys(table: Columnar, within: str) -> list[tuple[str, str]]:
    """One export pads its numbers with zeros, and the next does not."""

    def bare(name: str) -> list[str]:
        values = table.column(name)
        texts = {value: cell_text(value).casefold().lstrip("0") for value in set(values)}
        return [texts[value] for value in values]

    return list(zip(bare("Order"), bare(within), strict=True))


def _fill_in(receipts: Columnar, lines: Sequence[tuple[Columnar, int] | None]) -> None:
    orders = {line[0] for line in lines if line}
    given = {name for table in orders for name in table.values}
    # A price goes with its own unit and currency, so the three come from one table.
    for name in (*_FROM_THE_ORDER, *(_PRICE if "Price" in given else ()), "Status"):
        theirs = {table: table.column(name) for table in orders}
        values = list(receipts.column(name))
        for row, line in enumerate(lines):
            if line is None or (name == "Status" and values[row] is not None):
                continue
            value = theirs[line[0]][line[1]]
            values[row] = value if value is not None or name in _PRICE else values[row]
        if name in receipts.values or any(value is not None for value in values):
            receipts.values[name] = values


def _still_open(orders: Columnar, received: Sequence[bool]) -> Columnar:
    """The lines with no receipt, or with a quantity still to come."""
    columns = [each for header, (_, each) in orders.extras.items() if fold(header) in _OUTSTANDING]
    stated = columns[0] if columns else orders.column("")
    amounts = {value: amount_of(cell_text(value)) for value in set(stated)}
    to_come = [a and bool(a.with_point or a.with_comma) for a in map(amounts.get, stated)]
    rest = replace(orders, values=dict(orders.values))
    statuses = zip(orders.column("Status"), to_come, strict=True)
    rest.values["Status"] = [
        own or ("delivered" if due is False else None) for own, due in statuses
    ]
    rest.keep([row for row, due in enumerate(to_come) if due or not received[row]])
    return rest


def _doubt_early_orders(rest: Columnar, first_receipt: date) -> list[Fault]:
    if not _OUTSTANDING.isdisjoint(map(fold, rest.extras)):
        return []
    rows = enumerate(zip(rest.column("Order date"), rest.column("Status"), strict=True))
    early = [
        n
        for n, (day, status) in rows
        if isinstance(day, date) and day < first_receipt and not status
    ]
    if not early:
        return []
    cause = (
        f"Order lines from before the first receipt, on {first_receipt}, count as still open: "
        f"{len(early):,}."
    )
    return [rest.note(early[0], "Order date", cause, "If they arrived, export older receipts too.")]
