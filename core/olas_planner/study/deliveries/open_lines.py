"""Lines without a receipt: those still expected, and those that were forgotten.

A line that nobody closed would count as a delivery years late, and drive the whole plan.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date
from functools import cached_property
from typing import NamedTuple

from olas_planner.study.deliveries.lines import Line
from olas_planner.study.names import OfferName, name_key
from olas_planner.study.records import text_of
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document, InputTable
from olas_planner.workbook.sheets import DELIVERIES

STILL_EXPECTED = "still expected"
"""In Status, this keeps an open line from being set aside."""

_STATUS, _ORDER, _ORDER_LINE = map(DELIVERIES.index, (Name.STATUS, Name.ORDER, Name.ORDER_LINE))
_OVERTAKERS = 3
_OWN_RECORD = 5
"""With fewer deliveries, an offer is judged by all of its supplier's."""
_HABIT = 3
"""With so many forgotten lines in a file, a blank receipt date is weak evidence of a delay."""


class OpenLine(NamedTuple):
    name: OfferName
    """As written in Deliveries."""
    row: int
    ordered: date
    order: str
    order_line: str
    quantity: float | None
    """Still due."""
    age: int
    """In calendar days, up to the end of the history."""
    taken_back: bool
    """The user says that it is still expected."""
    doubt: str
    """Why it looks forgotten; blank if it does not."""

    @property
    def set_aside(self) -> bool:
        return bool(self.doubt) and not self.taken_back


class _Record:
    """The deliveries that an open line is held against."""

    def __init__(self, lines: Iterable[Line]) -> None:
        self._lines = lines

    @cached_property
    def spans(self) -> list[tuple[date, date]]:
        return [(line.ordered, line.received) for line in self._lines if line.received]

    @cached_property
    def slowest(self) -> int:
        return max(((end - start).days for start, end in self.spans), default=0)

    @cached_property
    def overtaken_before(self) -> date:
        """Whatever was ordered earlier has been passed by the orders of several later days."""
        days = sorted({start for start, _ in self.spans})
        return days[-_OVERTAKERS] if len(days) >= _OVERTAKERS else date.min


def judge_open_lines(
    table: InputTable,
    names: Mapping[OfferName, tuple[OfferName, int]],
    usable: Mapping[OfferName, list[Line]],
    as_of: date,
    quoted_days: Mapping[tuple[str, str], float],
) -> list[OpenLine]:
    """In the order of their rows. ``quoted_days`` is by the keys of component and supplier."""
    suppliers = defaultdict(list)
    for key, lines in usable.items():
        suppliers[key.supplier].append(lines)
    by_supplier = {
        supplier: _Record(line for lines in own for line in lines)
        for supplier, own in suppliers.items()
    }
    file = _Record(line for lines in usable.values() for line in lines)
    cases = []
    for key, lines in usable.items():
        if waiting := [line for line in lines if not line.received]:
            record = _Record(lines)
            if len(record.spans) < _OWN_RECORD:
                record = by_supplier[key.supplier]
            cases += [(line, key, record, quoted_days.get(key[:2], 0)) for line in waiting]

    def judged(*, habit: bool) -> list[OpenLine]:
        found = []
        for line, key, record, quote in cases:
            values, age = table.rows[line.row].values, max((as_of - line.ordered).days, 0)
            found.append(
                OpenLine(
                    names[key][0],
                    line.row,
                    line.ordered,
                    text_of(values[_ORDER]),
                    text_of(values[_ORDER_LINE]),
                    line.quantity,
                    age,
                    STILL_EXPECTED in name_key(text_of(values[_STATUS])),
                    _doubt(line.ordered, age, record, file, quote, habit=habit),
                )
            )
        return found

    found = judged(habit=False)
    if len({line.ordered for line in found if line.set_aside}) >= _HABIT:
        found = judged(habit=True)
    return sorted(found, key=lambda line: line.row)


def _doubt(
    ordered: date, age: int, record: _Record, file: _Record, quote: float, *, habit: bool
) -> str:
    """The margins in days keep a strike at a quick supplier from passing for forgetfulness."""
    usual = max(record.slowest, quote)
    patience = max(1.25 * usual, usual + 7) if habit else max(2 * usual, usual + 45)
    if ordered < record.overtaken_before and age > patience:
        return f"Later orders have long since arrived, the slowest after {record.slowest:,} days."
    longest = max(file.slowest, quote)
    if file.spans and age > max(3 * longest, longest + 90):
        return f"The slowest delivery in the file took {file.slowest:,} days."
    return ""


def with_expected(document: Document, rows: Iterable[int], *, expected: bool) -> Document:
    """Take these open lines back, or undo that. Whatever else their Status says stays."""
    table, changes = document.table(DELIVERIES), {}
    for row in rows:
        status = text_of(table.rows[row].values[_STATUS])
        at = status.lower().find(STILL_EXPECTED)
        rest = status if at < 0 else (status[:at] + status[at + len(STILL_EXPECTED) :]).strip(" ,")
        words = filter(None, (rest, STILL_EXPECTED if expected else ""))
        changes[row, _STATUS] = ", ".join(words) or None
    return document.with_table(table.with_values(changes))
