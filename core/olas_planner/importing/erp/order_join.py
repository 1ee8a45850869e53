"""Order headers, lines and receipts in tables of their own, as most ERP systems export them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

from olas_planner.base.faults import Fault
from olas_planner.base.spelling import rows_listed
from olas_planner.importing.erp.open_quantities import (
    OUTSTANDING,
    figures,
    is_open,
    open_rows,
    shortfall,
    with_remainders,
)
from olas_planner.importing.erp.statuses import Status, status_of
from olas_planner.importing.tables.columnar import Columnar
from olas_planner.importing.tables.layout import Layout
from olas_planner.importing.values.cell_value import cell_text
from olas_planner.workbook.column import Name
from olas_planner.workbook.sheets import DELIVERIES

_Line = tuple[Columnar, int]
"""A table of orders, and a row of it."""
_FROM_THE_ORDER = (Name.COMPONENT, Name.SUPPLIER, Name.POLICY, Name.ORDER_DATE)
_FROM_THE_HEADER = (
    *(Name.SUPPLIER, Name.POLICY, Name.ORDER_DATE, Name.RECEIPT_DATE, Name.CONFIRMED_DATE),
    *(Name.STATUS, Name.CURRENCY),
)
_PRICE = (Name.PRICE, Name.PRICE_UNIT, Name.CURRENCY)


def paired(layouts: Sequence[Layout]) -> list[Layout]:
    """With ``joined`` set on the tables that hold a share of each delivery, if none is lacking."""
    shares = [layout for layout in layouts if layout.half]
    given = {name for layout in shares for name in layout.columns}
    whole = given >= {column.name for column in DELIVERIES.columns if column.required}
    return [replace(layout, joined=whole and bool(layout.half)) for layout in layouts]


def join_orders(tables: Sequence[Columnar]) -> tuple[list[Columnar], list[Fault]]:
    """One row for each receipt, filled in from its order, and one for each open line."""
    by_half = defaultdict(list)
    for table in tables:
        by_half[table.layout.half if table.layout.joined else ""].append(table)
    orders, receipts = by_half["orders"], by_half["receipts"]
    notes = [note for table in orders or receipts for note in _head(table, by_half["headers"])]
    joined, lines = by_half[""], [*orders, *receipts]
    if orders and receipts:
        lines, more = _join_receipts(orders, receipts)
        notes += more
    elif by_half["headers"]:
        lines = [each for table in lines for each in with_remainders(table)]
    at = max((at + 1 for at, table in enumerate(joined) if table.sheet is DELIVERIES), default=0)
    return [*joined[:at], *lines, *joined[at:]], notes


def _head(table: Columnar, headers: Sequence[Columnar]) -> Iterator[Fault]:
    """Gives each line what its order's header says, where the line does not say otherwise."""
    if not headers:
        return
    rows = {key: (each, row) for each in headers for row, (key, _) in enumerate(_keys(each, ""))}
    found = [rows.get(key) if key else None for key, _ in _keys(table, "")]
    for name in {name for each in headers for name in each.values} & set(_FROM_THE_HEADER):
        theirs = {each: each.column(name) for each in headers}
        given = [at and theirs[at[0]][at[1]] for at in found]
        is_void = [name == Name.STATUS and not is_open(value) for value in given]
        own = zip(table.column(name), given, is_void, strict=True)
        table.values[name] = [
            new if old is None or (void and is_open(old)) else old for old, new, void in own
        ]
    if lone := [line for line, header in zip(table.lines, found, strict=True) if not header]:
        cause = f"No order header was found for {rows_listed(lone)}."
        yield table.note(found.index(None), Name.ORDER, cause, "Export the same orders in both.")


def _join_receipts(
    orders: Sequence[Columnar], receipts: Sequence[Columnar]
) -> tuple[list[Columnar], list[Fault]]:
    has_lines = all(Name.ORDER_LINE in table.values for table in (*orders, *receipts))
    within = Name.ORDER_LINE if has_lines else Name.COMPONENT
    lines = {key: (table, row) for table in orders for row, key in enumerate(_keys(table, within))}
    postings: defaultdict[_Line, list[_Line]] = defaultdict(list)
    notes: list[Fault] = []
    for table in receipts:
        found = [lines.get(key) if key[0] else None for key in _keys(table, within)]
        _fill_in(table, found)
        for row, line in enumerate(found):
            if line:
                postings[line].append((table, row))
        notes += _doubt_lone_receipts(table, found)
    joined = list(receipts)
    for table in orders:
        due = _still_due(table, postings)
        keys, statuses = _keys(table, within), table.column(Name.STATUS)
        for posted in receipts:
            last = {row: own[-1] for row in range(len(due)) if (own := postings.get((table, row)))}
            partial = {at: row for row, (t, at) in last.items() if t is posted and due[row]}
            if partial:
                units = {at: due[row] or 0.0 for at, row in partial.items()}
                joined.append(open_rows(posted, units, [statuses[row] for row in partial.values()]))
        left = [row for row, key in enumerate(keys) if lines[key] not in postings]
        joined.append(_unreceived(table, left, due))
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


def _still_due(orders: Columnar, postings: Mapping[_Line, list[_Line]]) -> list[float | None]:
    """For each line; None where the tables do not say."""
    stated = figures(orders, OUTSTANDING)
    tables = {table for own in postings.values() for table, _ in own}
    got = {
        t: list(zip(t.column(Name.QUANTITY), t.column(Name.STATUS), strict=True)) for t in tables
    }
    due: list[float | None] = []
    for row, (ordered, status) in enumerate(
        zip(orders.column(Name.QUANTITY), orders.column(Name.STATUS), strict=True)
    ):
        own = [got[table][at] for table, at in postings.get((orders, row), ())]
        is_closed = any(status_of(str(each)) is Status.COMPLETE for _, each in own)
        if is_closed or not is_open(status):
            due.append(0.0)
        else:
            due.append(stated[row] if stated else shortfall(ordered, own))
    return due


def _unreceived(orders: Columnar, rows: Sequence[int], due: Sequence[float | None]) -> Columnar:
    lines = list(zip(orders.column(Name.STATUS), orders.column(Name.QUANTITY), due, strict=True))
    statuses = [
        "delivered" if left == 0 and is_open(status) else status for status, _, left in lines
    ]
    quantities = [left or ordered for _, ordered, left in lines]
    rest = replace(
        orders, values=orders.values | {Name.STATUS: statuses, Name.QUANTITY: quantities}
    )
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
    if early and figures(rest, OUTSTANDING) is None:
        cause = f"Order lines from before the first receipt, on {first}, count as still open: "
        remedy = "If they arrived, export older receipts too."
        yield rest.note(early[0], Name.ORDER_DATE, f"{cause}{len(early):,}.", remedy)
