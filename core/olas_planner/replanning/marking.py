"""Recording what has happened, so that the next run neither repeats nor forgets it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from olas_planner.base.formatting import counted
from olas_planner.base.spelling import did_you_mean
from olas_planner.edits.changes import without_rows
from olas_planner.edits.decisions import Edit
from olas_planner.edits.past_offers import with_parts_listed
from olas_planner.replanning.open_orders import OpenOrder, Peg, read_open_orders
from olas_planner.replanning.stock import Items
from olas_planner.replanning.week import Action, Build
from olas_planner.study.findings import Findings
from olas_planner.study.names import name_key
from olas_planner.study.records import text_of
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document, InputTable, Row, Value
from olas_planner.workbook.sheets import COMPONENTS, DELIVERIES, DEMAND, OPEN_ORDERS, STOCK_LIST

_OF_THE_ORDER = (Name.COMPONENT, Name.SUPPLIER, Name.POLICY, Name.ORDER_DATE, Name.ORDER)


def with_placed(study: Study, orders: Sequence[Action], number: str = "") -> Edit:
    """As ordered today. ``number`` is the purchase order's, and each becomes a line of it."""
    table, rows = study.document.table(OPEN_ORDERS), list[dict[str, Value]]()
    lines = (
        text_of(line)
        for sheet in (table, study.document.table(DELIVERIES))
        for order, line in zip(*map(sheet.column, (Name.ORDER, Name.ORDER_LINE)), strict=True)
        if number and order == number
    )
    last = max((int(line) for line in lines if line.isdecimal()), default=0)
    for line, order in enumerate(orders, last + 1):
        first = order.lot.order
        rows.append(
            {
                Name.COMPONENT: study.problem.components[order.lot.part].name,
                Name.SUPPLIER: order.supplier,
                Name.POLICY: order.policy or None,
                Name.ORDER_DATE: study.today,
                Name.QUANTITY: order.quantity,
                Name.ORDER: number or None,
                Name.ORDER_LINE: str(line) if number else None,
                Name.STATUS: str(Peg(order.due, order.product, first.label if first else "")),
            }
        )
    document = study.document.with_table(table.with_rows_added(*rows)) if rows else study.document
    return Edit(document, f"mark {counted(len(rows), 'order')} as placed")


def numbered(study: Study, numbers: Iterable[str]) -> dict[OpenOrder, float]:
    """All that is still due on the orders of these numbers. Raises ``InputError``."""
    findings, found = Findings(study.document), dict[OpenOrder, float]()
    orders = read_open_orders(study, Items(study), findings)
    for number in numbers:
        own = [each for each in orders if each.number and name_key(each.number) == name_key(number)]
        found |= {each: each.quantity for each in own}
        if not own:
            remedy = f"{did_you_mean(number, [e.number for e in orders])}See the column Order."
            findings.about_sheet(OPEN_ORDERS, f"No open order has the number “{number}”.", remedy)
    findings.stop_on_errors()
    return found


def with_received(
    study: Study, receipts: Mapping[OpenOrder, float], day: date | None = None
) -> Edit:
    """So many units of each arrived, today unless ``day`` says when. The rest stays open."""
    day, gone = day or study.today, []
    listed, history = map(study.document.table, (OPEN_ORDERS, DELIVERIES))
    stock = defaultdict[str, float](float)
    for order, units in receipts.items():
        record, row, rest = order.record, order.record.index, round(order.quantity - units, 9)
        stock[study.problem.components[order.part].name] += units
        arrival: dict[str, Value] = {
            Name.RECEIPT_DATE: max(day, order.ordered),
            Name.QUANTITY: float(units),
        }
        if record.table.sheet is DELIVERIES:
            before = history.rows[row].values
            history = _with_cells(history, row, arrival)
            if rest > 0:
                history = InputTable(
                    DELIVERIES, (*history.rows, Row(before)), history.extra_columns
                )
                history = _with_cells(history, len(history.rows) - 1, {Name.QUANTITY: rest})
            continue
        values = dict(zip(listed.headers, listed.rows[row].values, strict=True))
        copied = (*_OF_THE_ORDER, Name.ORDER_LINE, Name.CONFIRMED_DATE)
        policy = {Name.POLICY: order.policy or None} if order.offer is not None else {}
        history = history.with_rows_added(
            {name: values[name] for name in copied} | policy | arrival
        )
        if rest > 0:
            so_far = (record.number(Name.RECEIVED_QUANTITY) or 0.0) + units
            listed = _with_cells(listed, row, {Name.RECEIVED_QUANTITY: so_far})
        else:
            gone.append(row)
    # What is left of an order must not pass for the lines that have just come.
    numbers = {(order.part, order.number) for order in receipts if order.number}
    part, done = Items(study).part, {order.record.index for order in receipts}
    for row, (name, number, received) in enumerate(
        zip(*map(listed.column, (Name.COMPONENT, Name.ORDER, Name.RECEIVED_QUANTITY)), strict=True)
    ):
        if (part(text_of(name)), number) in numbers and received is None and row not in done:
            listed = _with_cells(listed, row, {Name.RECEIVED_QUANTITY: 0.0})
    document = study.document.with_table(history).with_table(without_rows(listed, gone))
    as_of = document.setting(Name.HISTORY_AS_OF)
    if isinstance(as_of, date) and as_of < day:
        document = document.with_setting(Name.HISTORY_AS_OF, day)
    document = _with_stock(study, document, stock.items())
    return Edit(document, f"mark {counted(len(receipts), 'order')} as received")


def with_built(study: Study, build: Build) -> Edit:
    """It leaves Demand, and its parts leave the stock."""
    table, parts = study.document.table(DEMAND), study.problem.components
    rows = enumerate(zip(table.column(Name.DUE_DATE), table.column(Name.PRODUCT), strict=True))
    built = [
        row
        for row, (due, product) in rows
        if due == build.due and (not build.item or name_key(text_of(product)) in (build.item, ""))
    ]
    document = study.document.with_table(without_rows(table, built))
    if document.setting(Name.DUE_DATE) == build.due:
        document = document.with_setting(Name.DUE_DATE, None)
    names = study.bill.names if study.bill else {}
    used = [(names[key], -units) for key, units in build.assemblies.items()]
    used += [
        (parts[e.lot.part].name, -e.quantity) for e in build.actions if e.lot.source == "stock"
    ]
    note = ""
    if any(action.lot.source != "stock" for action in build.actions):
        note = "Some of its parts were not in stock. Check Stock and Open orders."
    return Edit(_with_stock(study, document, used), f"mark {build.due} as built", note)


def _with_stock(study: Study, document: Document, changes: Iterable[tuple[str, float]]) -> Document:
    """Each change goes to the rows that the item's stock is read from."""
    key, by_key = Items(study).key, {name_key(name): (name, units) for name, units in changes}
    for sheet in (STOCK_LIST, COMPONENTS):
        if sheet is COMPONENTS and by_key and not document.table(STOCK_LIST).rows:
            # Without a bill, once the sheet has a row, it alone says what the product is made of.
            every = [] if study.bill else [part.name for part in study.problem.components]
            document = with_parts_listed(document, every or [name for name, _ in by_key.values()])
        table, cells = document.table(sheet), {}
        for row, (name, held) in enumerate(
            zip(table.column(Name.COMPONENT), table.column(Name.STOCK), strict=True)
        ):
            item, held = key(text_of(name)) or "", held if isinstance(held, float) else 0.0
            if item in by_key:
                name, change = by_key.pop(item)
                cells[row, sheet.index(Name.STOCK)] = max(0.0, round(held + change, 9))
                if held + change < 0:
                    by_key[item] = name, held + change
        document = document.with_table(table.with_values(cells)) if cells else document
    new: list[dict[str, Value]] = [
        {Name.COMPONENT: name, Name.STOCK: n} for name, n in by_key.values() if n > 0
    ]
    return (
        document.with_table(document.table(STOCK_LIST).with_rows_added(*new)) if new else document
    )


def _with_cells(table: InputTable, row: int, cells: Mapping[str, Value]) -> InputTable:
    return table.with_values({(row, table.sheet.index(name)): v for name, v in cells.items()})
