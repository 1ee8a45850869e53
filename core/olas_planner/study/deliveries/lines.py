"""Sorts the rows of Deliveries into those that tell a lead time and those that cannot."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from olas_core.distribution import LONGEST_LEAD_TIME
from olas_core.watch import Watch
from olas_planner.base.faults import Fault
from olas_planner.importing.erp.statuses import Status, status_of
from olas_planner.study.names import OfferName
from olas_planner.study.records import YEARS, filled_rows, objection, text_of
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import BadCell, InputTable, Value
from olas_planner.workbook.sheets import DELIVERIES

_NAMES = itemgetter(*map(DELIVERIES.index, (Name.COMPONENT, Name.SUPPLIER, Name.POLICY)))
_FACTS = itemgetter(
    *map(
        DELIVERIES.index,
        (
            Name.ORDER_DATE,
            Name.RECEIPT_DATE,
            Name.ORDER,
            Name.ORDER_LINE,
            Name.STATUS,
            Name.QUANTITY,
        ),
    )
)
_CORRECT = "Correct it if the row should count."
_NO_ACTION = "Nothing needs doing."
_NOT_ORDERS = {
    Status.CANCELLED: ("cancelled", "The line is cancelled or reversed"),
    Status.UNSENT: ("not yet ordered", "The line was not ordered"),
    Status.RETURN: ("returned", "The line is a return"),
    Status.REVERSAL: ("reversed", "The line is a reversal"),
}

_Verdict: TypeAlias = tuple[str, str, str, str]
"""Why a row is left out: the reason in brief, the column at fault, the cause and the remedy."""


class Line(NamedTuple):
    row: int
    ordered: date
    received: date | None
    order: str
    """The key of the order's number; blank if unknown."""
    order_line: str
    quantity: float | None

    @property
    def identity(self) -> tuple[str, str, date]:
        """The same for the part deliveries of one order line."""
        return self.order, self.order_line, self.ordered


@dataclass
class SortedLines:
    usable: dict[OfferName, list[Line]] = field(default_factory=dict)
    """By key."""
    names: dict[OfferName, tuple[OfferName, int]] = field(default_factory=dict)
    """By key, its first spelling and row; also where no row is usable."""
    left_out: list[tuple[int, str, Fault]] = field(default_factory=list)
    """Row, reason in brief, and the fault in full."""


def sort_lines(table: InputTable, as_of: date | None, watch: Watch) -> SortedLines:
    lines, ordinary = SortedLines(), Status.ORDINARY
    keys: dict[tuple[Value, ...], OfferName | None] = {}
    reversals: defaultdict[OfferName, list[Line]] = defaultdict(list)
    cancelled: defaultdict[OfferName, list[Line]] = defaultdict(list)

    def leave_out(row: int, reason: str, column: str, cause: str, remedy: str) -> None:
        lines.left_out.append((row, reason, table.fault(row, column, cause, remedy, "warning")))

    for index, (values, _, _) in filled_rows(table, watch):
        cells = _NAMES(values)
        if (key := keys.get(cells)) is None:
            key = keys[cells] = _register(cells, index, lines)
        if key is None:
            leave_out(index, *_name_verdict(cells))
            continue
        ordered, received, order, order_line, status_text, quantity = _FACTS(values)
        status = status_of(status_text) if type(status_text) is str else ordinary
        quantity = quantity if isinstance(quantity, (float, int)) else None
        order = " ".join(order.split()).casefold() if type(order) is str else ""
        order_line = order_line.strip() if order and type(order_line) is str else ""
        verdict = _status_verdict(status, status_text, quantity, received) or _date_verdict(
            ordered, received, as_of
        )
        if verdict is None:
            if as_of is not None and received is not None and received > as_of:
                received = None
            line = Line._make((index, ordered, received, order, order_line, quantity))
            lines.usable.setdefault(key, []).append(line)
            continue
        leave_out(index, *verdict)
        if status in (Status.REVERSAL, Status.CANCELLED) and isinstance(ordered, date):
            posted = received if isinstance(received, date) else None
            takes_back = status is Status.REVERSAL or (posted and (quantity or 0) < 0)
            line = Line(index, ordered, posted, order, order_line, quantity)
            (reversals if takes_back else cancelled)[key].append(line)

    for key, taken_back in reversals.items():
        undone = _undone(lines.usable.get(key, []), cancelled[key], taken_back)
        for row in undone:
            leave_out(row, "reversed", Name.RECEIPT_DATE, "This receipt was reversed.", _NO_ACTION)
        if kept := [line for line in lines.usable.pop(key, []) if line.row not in undone]:
            lines.usable[key] = kept
    lines.left_out.sort(key=itemgetter(0))
    return lines


def _register(cells: tuple[Value, ...], row: int, lines: SortedLines) -> OfferName | None:
    name = OfferName(*map(text_of, cells))
    if not name.component or not name.supplier or isinstance(cells[2], BadCell):
        return None
    lines.names.setdefault(name.key, (name, row))
    return name.key


def _name_verdict(cells: tuple[Value, ...]) -> _Verdict:
    column, cell = next(
        (column, cell)
        for column, cell in zip((Name.COMPONENT, Name.SUPPLIER, Name.POLICY), cells, strict=True)
        if not text_of(cell)
    )
    cause = cell.cause if isinstance(cell, BadCell) else f"{column} is blank."
    return f"with no {column.lower()}", column, cause, _CORRECT


def _status_verdict(
    status: Status, text: Value, quantity: float | None, received: Value
) -> _Verdict | None:
    if text is not None:
        if isinstance(text, BadCell):
            return "with an unreadable status", Name.STATUS, text.cause, _CORRECT
        if status in _NOT_ORDERS:
            reason, cause = _NOT_ORDERS[status]
            return reason, Name.STATUS, f"{cause} (“{text}”).", _NO_ACTION
        if status is Status.COMPLETE and received is None:
            cause = f"The line is marked “{text}” but has no receipt date."
            return "with no receipt date", Name.RECEIPT_DATE, cause, _CORRECT
    if quantity is not None and quantity < 0:
        return "returned", Name.QUANTITY, "A negative quantity is a return.", _NO_ACTION
    if quantity == 0 and received is not None:
        return "with nothing received", Name.QUANTITY, "The quantity received is 0.", _CORRECT
    return None


def _date_verdict(ordered: Value, received: Value, as_of: date | None) -> _Verdict | None:
    if not isinstance(ordered, date) or ordered.year not in YEARS:
        return _unusable_date(ordered, Name.ORDER_DATE)
    if as_of is not None and ordered > as_of:
        cause = f"The order is from after {as_of}, the setting History as of."
        return "ordered after the history ends", Name.ORDER_DATE, cause, _NO_ACTION
    if received is None:
        return None
    if not isinstance(received, date) or received.year not in YEARS:
        return _unusable_date(received, Name.RECEIPT_DATE)
    if received < ordered:
        cause = f"The receipt on {received} is before the order on {ordered}."
        return "received before the order", Name.RECEIPT_DATE, cause, _CORRECT
    if (received - ordered).days > LONGEST_LEAD_TIME:
        cause = f"The receipt on {received} is over ten years after the order on {ordered}."
        return "with an impossible date", Name.RECEIPT_DATE, cause, _CORRECT
    return None


def _unusable_date(value: Value, column: str) -> _Verdict:
    found = objection(value, DELIVERIES.columns[DELIVERIES.index(column)])
    reason = "with an impossible date" if isinstance(value, date) else f"with no {column.lower()}"
    return reason, column, found[0] if found else f"{column} is blank.", _CORRECT


def _undone(lines: list[Line], cancelled: list[Line], reversals: list[Line]) -> set[int]:
    """Rows of the receipts that the reversals take back.

    Each takes a receipt of its order and quantity: one marked as cancelled, else the latest.
    """
    receipts: defaultdict[tuple[str, str, date], list[Line]] = defaultdict(list)
    for line in [*lines, *cancelled]:
        if line.received is not None:
            receipts[line.identity].append(line)
    marked = {line.row for line in cancelled}
    undone = set()
    for reversal in sorted(reversals, key=_posted):
        own = receipts[reversal.identity]
        if matching := [line for line in own if _takes_back(reversal, line)]:
            receipt = max(matching, key=lambda line: (line.row in marked, _posted(line)))
            own.remove(receipt)
            undone.add(receipt.row)
    return undone - marked


def _posted(line: Line) -> date:
    return line.received or date.max


def _takes_back(reversal: Line, receipt: Line) -> bool:
    if _posted(receipt) > _posted(reversal):
        return False
    if reversal.quantity is None or receipt.quantity is None:
        return bool(reversal.order)
    return abs(reversal.quantity) == receipt.quantity
