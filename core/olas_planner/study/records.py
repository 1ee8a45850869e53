"""Rows whose cells have been checked against their columns."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from datetime import date
from typing import TypeAlias

from olas_core.watch import Watch
from olas_planner.base.faults import Fault
from olas_planner.base.spelling import tidy
from olas_planner.study.names import OfferName
from olas_planner.workbook.column import Column, Kind, Name
from olas_planner.workbook.document import BadCell, InputTable, Row, Value

Objection: TypeAlias = tuple[str, str]
"""A cause and its remedy."""

LARGEST_NUMBER = 1e15
YEARS = range(1970, 2100)
"""A date outside these years is taken for a typing mistake."""
_OPEN_ENDED = (Name.VALID_FROM, Name.VALID_TO)
"""ERP systems write 31 December 9999 for "until further notice"."""


class CheckedValues:
    """Values by name. A faulty one is reported once and then reads as blank."""

    __slots__ = ("_values",)
    _values: dict[str, Value]

    def text(self, name: str) -> str:
        value = self._values.get(name)
        return value if isinstance(value, str) else ""

    def number(self, name: str) -> float | None:
        value = self._values.get(name)
        return float(value) if isinstance(value, float | int) else None

    def periods(self, name: str) -> int | None:
        value = self.number(name)
        return None if value is None else whole_periods(value)

    def day(self, name: str) -> date | None:
        value = self._values.get(name)
        return value if isinstance(value, date) else None


class Record(CheckedValues):
    """One row, by column name."""

    __slots__ = ("_report", "faulty", "index", "table")

    def __init__(
        self,
        table: InputTable,
        index: int,
        report: Callable[[Fault], None],
        *,
        is_checked: bool = False,
    ) -> None:
        """``is_checked``: what matters of the row's faults has been reported already."""
        self.table = table
        self.index = index
        self.faulty: tuple[str, ...] = ()
        """Names of the columns whose cell was at fault."""
        self._report = report
        self._values = {}
        for column, value in zip(table.sheet.columns, table.rows[index].values, strict=False):
            if isinstance(value, str):
                value = tidy(value) or None
            if value is None and not column.required:
                continue
            if found := objection(value, column):
                self.faulty += (column.name,)
                if not is_checked:
                    self.error(column.name, *found)
            self._values[column.name] = None if found else value

    @property
    def offer_name(self) -> OfferName:
        return OfferName(
            self.text(Name.COMPONENT), self.text(Name.SUPPLIER), self.text(Name.POLICY)
        )

    @property
    def line(self) -> int:
        return line_of(self.table, self.index)

    def has(self, column: str) -> bool:
        """Whether the cell is filled in, rightly or wrongly."""
        return column in self._values

    def error(self, column: str, cause: str, remedy: str) -> None:
        self._report(self.table.fault(self.index, column, cause, remedy))

    def warn(self, column: str, cause: str, remedy: str) -> None:
        self._report(self.table.fault(self.index, column, cause, remedy, "warning"))


def filled_rows(table: InputTable, watch: Watch) -> Iterator[tuple[int, Row]]:
    """Each row with its index, but for those that are blank in all of our columns."""
    width = len(table.sheet.columns)
    for index, row in enumerate(table.rows):
        if index % 2000 == 0:
            watch(f"Checking {table.sheet.name}", index / len(table.rows))
        if row.values[0] or any(value not in (None, "") for value in row.values[:width]):
            yield index, row


def rows_at_fault(table: InputTable) -> set[int]:
    """Where a ``Record`` would report something; much quicker than making one for each row."""
    rows: set[int] = set()
    for column in table.sheet.columns:
        cells = table.column(column.name)
        distinct = set(cells)
        numbers = {cell for cell in distinct if isinstance(cell, float) and not math.isnan(cell)}
        if numbers and not any(objection(end(numbers), column) for end in (min, max)):
            distinct -= numbers
        if wrong := {cell for cell in distinct if objection(cell, column)}:
            rows.update(index for index, cell in enumerate(cells) if cell in wrong)
    return rows


def line_of(table: InputTable, index: int) -> int:
    """The row's number as the user sees it."""
    row = table.rows[index]
    return row.line + 1 if row.source else index + 2


def text_of(value: Value) -> str:
    return tidy(value) if isinstance(value, str) else ""


def whole_periods(periods: float) -> int:
    """Rounded up, but not for the speck that a formula such as 0.1 × 30 leaves."""
    return math.ceil(periods - 1e-9)


def objection(value: Value, column: Column) -> Objection | None:
    """What is wrong with this value in this column, if anything."""
    if isinstance(value, BadCell):
        return value.cause, value.remedy
    if value is None or (isinstance(value, str) and not tidy(value)):
        if not column.required:
            return None
        return f"{column.name} is blank.", "Fill it in, or delete the row."
    if column.kind is Kind.TEXT:
        return None if isinstance(value, str) else (f"{value} is not text.", "Enter it as text.")
    if column.kind is Kind.DATE:
        return _date_objection(value, column)
    if column.kind is Kind.CHOICE:
        if value in column.choices:
            return None
        return f"{column.name} cannot be “{value}”.", f"Enter {' or '.join(column.choices)}."
    return None if value in column.words else _number_objection(value, column)


def _date_objection(value: Value, column: Column) -> Objection | None:
    if not isinstance(value, date):
        return f"{column.name} “{value}” is not a date.", "Enter a date such as 2027-06-01."
    if value.year in YEARS or column.name in _OPEN_ENDED:
        return None
    return (
        f"{column.name} is in the year {value.year}.",
        f"Correct the year; dates run from {YEARS[0]} to {YEARS[-1]}.",
    )


def _number_objection(value: Value, column: Column) -> Objection | None:
    if not isinstance(value, float | int) or math.isnan(value):
        return f"{column.name} “{value}” is not a number.", " or ".join(
            ("Enter a number", *column.words)
        ) + "."
    if column.minimum is not None and value < column.minimum:
        fault, wanted, limit = "negative" if value < 0 else "too low", "of at least", column.minimum
    elif column.above is not None and value <= column.above:
        fault, wanted, limit = "negative" if value < 0 else "too low", "above", column.above
    elif value > (limit := LARGEST_NUMBER if column.maximum is None else column.maximum):
        fault, wanted = "too high", "of at most"
    else:
        return None
    found, allowed = (
        f"{each * 100:,.10g}%" if column.kind is Kind.SHARE else f"{each:,.10g}"
        for each in (value, limit)
    )
    return f"{column.name} is {found}, which is {fault}.", f"Enter a value {wanted} {allowed}."
