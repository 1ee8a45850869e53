"""Order lines in one table and their receipts in another, as most ERP systems export them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

from olas_planner.base.faults import Fault
from olas_planner.base.spelling import fold, folded, rows_listed
from olas_planner.importing.tables.columnar import Columnar
from olas_planner.importing.tables.layout import Layout
from olas_planner.importing.values.cell_value import amount_of, cell_text
from olas_planner.workbook.column import Name

_OUTSTANDING = folded(
    "Still to be delivered (qty), Still to be delivered, To be del., Open quantity, Open qty, "
    "Outstanding quantity, Pending qty, Noch zu liefern (Menge), Noch zu liefern, Offene Menge, "
    "Reste à livrer, Reste à livrer (qté), Encore à livrer (qté)"
)
_Line = tuple[Columnar, int]
"""A table of orders, and a row of it."""
_FROM_THE_ORDER = (Name.COMPONENT, Name.SUPPLIER, Name.POLICY, Name.ORDER_DATE)
_PRICE = (Name.PRICE, Name.PRICE_UNIT, Name.CURRENCY)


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
    has_lines = all(Name.ORDER_LINE in table.values for table in (*orders, *receipts))
    within = Name.ORDER_LINE if has_lines else Name.COMPONENT
    lines = {key: (table, row) for table in orders for row, key in enumerate(_keys(table, within))}
    to_come = {table: _to_come(table) for table in orders}
    received: set[_Line] = set()
    joined = [table for table in tables if table not in orders]
    notes: list[Fault] = []
    for table in receipts:
        found = [lines.get(key) if key[0] else None for key in _keys(table, within)]
        _fill_in(table, found)
        rows = {line: row for row, line in enumerate(found) if line and line not in received}
        received.update(rows)
        if partial := {row: line for line, row in rows.items() if to_come[line[0]][line[1]]}:
            joined.append(_remainders(table, partial))
        notes += _doubt_lone_receipts(table, found)
    for table in orders:
        left = [row for row, key in enumerate(_keys(table, within)) if lines[key] not in received]
        joined.append(_unreceived(table, left, to_come[table]))
        notes += _doubt_early_orders(joined[-1], receipts)
    return joined, notes


def _keys(table: Columnar, within: str) -> list[tuple[str, str]]:
    """One export pads its numbers with zeros, and the next does not."""

    def bare(name: str) -> list[str]:
        values = table.column(name)
        texts = {value: cell_text(value).casefold().lstrip("0") for value in set(values)}
        return [texts[value] for value in values]

    return list(zip(bare(Name.ORDER), bare(within), strict=True))


def _fill_in(receipts: Columnar, lines: Sequence[_Line | None]) -> None:
    orders = {line[0] for line in lines if line}
    given = {name for table in orders for name in table.values}
    # A price goes with its own unit and currency, so the three come from one table.
    for name in (*_FROM_THE_ORDER, *(_PRICE if Name.PRICE in given else ()), Name.STATUS):
        theirs = {table: table.column(name) for table in orders}
        values = list(receipts.column(name))
        for row, line in enumerate(lines):
            if line is None or (name == Name.STATUS and values[row] is not None):
                continue
            value = theirs[line[0]][line[1]]
            values[row] = value if value is not None or name in _PRICE else values[row]
        if name in receipts.values or any(value is not None for value in values):
            receipts.values[name] = values


def _to_come(orders: Columnar) -> list[bool | None]:
    """Whether each line still awaits some quantity; None where the table does not say."""
    columns = [each for header, (_, each) in orders.extras.items() if fold(header) in _OUTSTANDING]
    stated = columns[0] if columns else orders.column("")
    amounts = {value: amount_of(cell_text(value)) for value in set(stated)}
    return [
        (a.with_point or a.with_comma or 0) > 0 if a else None for a in map(amounts.get, stated)
    ]


def _remainders(receipts: Columnar, partial: Mapping[int, _Line]) -> Columnar:
    """An open row beside each part delivery, as one table of both would have it."""
    rest = replace(receipts)
    rest.keep(list(partial))
    rest.values[Name.RECEIPT_DATE] = rest.values[Name.QUANTITY] = rest.column("")
    statuses = {orders: orders.column(Name.STATUS) for orders in {o for o, _ in partial.values()}}
    rest.values[Name.STATUS] = [statuses[orders][row] for orders, row in partial.values()]
    return rest


def _unreceived(orders: Columnar, rows: Sequence[int], to_come: Sequence[bool | None]) -> Columnar:
    statuses = zip(orders.column(Name.STATUS), to_come, strict=True)
    closed = [status or ("delivered" if due is False else None) for status, due in statuses]
    rest = replace(orders, values=orders.values | {Name.STATUS: closed})
    rest.keep(rows)
    return rest


def _doubt_lone_receipts(table: Columnar, found: Sequence[_Line | None]) -> Iterator[Fault]:
    if lone := [line for line, order in zip(table.lines, found, strict=True) if not order]:
        cause = f"No order line was found for the receipts in {rows_listed(lone)}."
        yield table.note(found.index(None), Name.ORDER, cause, "Export older orders too.")


def _doubt_early_orders(rest: Columnar, receipts: Sequence[Columnar]) -> Iterator[Fault]:
    days = (day for table in receipts for day in table.values[Name.RECEIPT_DATE])
    first = min((day for day in days if isinstance(day, date)), default=date.min)
    rows = enumerate(zip(rest.column(Name.ORDER_DATE), rest.column(Name.STATUS), strict=True))
    early = [n for n, (day, status) in rows if isinstance(day, date) and day < first and not status]
    if early and _OUTSTANDING.isdisjoint(map(fold, rest.extras)):
        cause = f"Order lines from before the first receipt, on {first}, count as still open: "
        remedy = "If they arrived, export older receipts too."
        yield rest.note(early[0], Name.ORDER_DATE, f"{cause}{len(early):,}.", remedy)
