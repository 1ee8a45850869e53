"""Reading and editing the Scenarios sheet, where each row is one change."""

from __future__ import annotations

import difflib
from collections.abc import Collection
from dataclasses import dataclass, replace

from olas_core.watch import UNWATCHED
from olas_planner.base.faults import Fault
from olas_planner.edits.changes import without_rows
from olas_planner.importing.values.entry import parse_entry
from olas_planner.study.names import name_key
from olas_planner.study.records import filled_rows, objection, text_of
from olas_planner.workbook.column import Column, Kind, Name
from olas_planner.workbook.document import BadCell, Document, InputTable, Value
from olas_planner.workbook.settings import SETTING_COLUMNS
from olas_planner.workbook.sheets import COMPONENTS, OFFERS, SCENARIOS
from olas_planner.workbook.value_text import value_text
from olas_planner.workbook.what_ifs import RATE_CHANGE, WHAT_IFS

_FIXED = (
    Name.COMPONENT,
    Name.DESCRIPTION,
    Name.SUPPLIER,
    Name.POLICY,
    Name.PRODUCT,
    Name.CURRENCY,
    Name.FORMAT_VERSION,
    Name.PERIOD,
    Name.STOCK,
)
"""Names, and the units that make scenarios comparable."""


def _changeable(*columns: Column) -> tuple[Column, ...]:
    return tuple(column for column in columns if column.name not in _FIXED)


OFFER_CHANGES = _changeable(*WHAT_IFS, *OFFERS.columns)
COMPONENT_CHANGES = _changeable(*COMPONENTS.columns)
SETTING_CHANGES = _changeable(*SETTING_COLUMNS)
CHANGES = {
    name_key(column.name): column
    for column in (*OFFER_CHANGES, *COMPONENT_CHANGES, *SETTING_CHANGES)
}
_SCOPE = (Name.COMPONENT, Name.SUPPLIER, Name.POLICY, Name.CURRENCY)
_NO_ONE = ("This rule does not say whom it is for.", "Name a supplier or a policy.")


@dataclass(frozen=True)
class Change:
    """A blank component, supplier, policy or currency means all; a blank value clears the cell."""

    column: Column
    value: Value
    component: str = ""
    supplier: str = ""
    policy: str = ""
    currency: str = ""

    @property
    def names_no_one(self) -> bool:
        """Whether it would require or exclude every offer, which means nothing."""
        return (
            self.column.name == Name.RULE
            and bool(self.value)
            and not (self.supplier or self.policy or self.currency)
        )

    @property
    def cells(self) -> dict[str, Value]:
        scope = [
            each or None for each in (self.component, self.supplier, self.policy, self.currency)
        ]
        return {
            Name.CHANGE: self.column.name,
            Name.VALUE: self.value,
            **dict(zip(_SCOPE, scope, strict=True)),
        }


@dataclass(frozen=True)
class Line:
    """One row of the sheet."""

    row: int
    change: Change | None
    """None if the row has a fault, or only names its scenario."""
    fault: Fault | None = None


@dataclass(frozen=True)
class Scenario:
    name: str
    lines: tuple[Line, ...]

    @property
    def rows(self) -> list[int]:
        return [line.row for line in self.lines]


def scope_of(column: Column) -> tuple[str, ...]:
    """Which of Component, Supplier, Policy and Currency can narrow a change of this."""
    if column is RATE_CHANGE:
        return (Name.CURRENCY,)
    return _SCOPE if column in OFFER_CHANGES else _SCOPE[: column in COMPONENT_CHANGES]


def read_scenarios(document: Document) -> tuple[Scenario, ...]:
    """In the order of their first rows. Rows without a name gather under an empty one."""
    table = document.table(SCENARIOS)
    names: dict[str, str] = {}
    lines: dict[str, list[Line]] = {}
    for index, row in filled_rows(table, UNWATCHED):
        name = text_of(row.values[0])
        name = names.setdefault(name_key(name), name)
        lines.setdefault(name, []).append(_read_line(table, index))
    return tuple(Scenario(name, tuple(each)) for name, each in lines.items())


def _read_line(table: InputTable, row: int) -> Line:
    cells = dict(zip(table.headers[: len(SCENARIOS.columns)], table.rows[row].values, strict=False))

    def faulty(column: str, cause: str, remedy: str) -> Line:
        return Line(row, None, table.fault(row, column, cause, remedy))

    for each in SCENARIOS.columns:
        if each.kind is Kind.TEXT and (found := objection(cells[each.name], each)):
            return faulty(each.name, *found)
    what = text_of(cells[Name.CHANGE])
    if not what:
        if all(cells[name] is None for name in (*_SCOPE, Name.VALUE)):
            return Line(row, None)
        return faulty(Name.CHANGE, "This row does not say what it changes.", _suggestion(what))
    column = CHANGES.get(name_key(what))
    if column and column.name == Name.LONGEST_PLANNED_LEAD_TIME and cells[Name.COMPONENT]:
        column = COMPONENTS.columns[COMPONENTS.index(column.name)]
    if column is None:
        return faulty(Name.CHANGE, f"A scenario cannot change “{what}”.", _suggestion(what))
    for name in _SCOPE:
        if text_of(cells[name]) and name not in scope_of(column):
            cause = f"{column.name} is not set by {name.lower()}."
            return faulty(name, cause, f"Leave {name} blank in this row.")
    value = _typed(cells[Name.VALUE], column)
    if found := objection(value, column):
        return faulty(Name.VALUE, *found)
    change = Change(column, value, *(text_of(cells[name]) for name in _SCOPE))
    return faulty(Name.SUPPLIER, *_NO_ONE) if change.names_no_one else Line(row, change)


def _typed(value: Value, column: Column) -> Value:
    """A cell of Value can hold any type, whatever the row changes."""
    if isinstance(value, str):
        return parse_entry(value, column)
    if column.kind is Kind.TEXT and value is not None and not isinstance(value, BadCell):
        return value_text(value, Kind.NUMBER)
    return value


def _suggestion(what: str) -> str:
    if close := difflib.get_close_matches(name_key(what), CHANGES, n=1, cutoff=0.75):
        return f"Did you mean {CHANGES[close[0]].name}?"
    return "Name a setting, a column of Components or Offers, or a Price change or the like."


def unused_name(document: Document, wanted: str) -> str:
    taken = {name_key(each.name) for each in read_scenarios(document)}
    names = (wanted, *(f"{wanted} {number}" for number in range(2, len(taken) + 2)))
    return next(name for name in names if name_key(name) not in taken)


def with_change(document: Document, name: str, change: Change, row: int | None = None) -> Document:
    """Add a change to the scenario of this name, new or not; or put it in place of ``row``."""
    table = document.table(SCENARIOS)
    cells = {Name.SCENARIO: name, **change.cells}
    if row is None:
        return document.with_table(table.with_rows_added(cells))
    values = {(row, SCENARIOS.index(column)): value for column, value in cells.items()}
    return document.with_table(table.with_values(values))


def without_lines(document: Document, rows: Collection[int]) -> Document:
    return document.with_table(without_rows(document.table(SCENARIOS), rows))


def without_change(document: Document, scenario: Scenario, row: int) -> Document:
    """A scenario outlives its last change, as a row that holds only its name."""
    if len(scenario.lines) > 1:
        return without_lines(document, [row])
    blanks = {(row, column): None for column in range(1, len(SCENARIOS.columns))}
    return document.with_table(document.table(SCENARIOS).with_values(blanks))


def renamed(document: Document, scenario: Scenario, name: str) -> Document:
    table = document.table(SCENARIOS)
    return document.with_table(table.with_values({(row, 0): name for row in scenario.rows}))


def duplicated(document: Document, scenario: Scenario, name: str) -> Document:
    table = document.table(SCENARIOS)
    originals = (table.rows[row] for row in scenario.rows)
    copies = (row._replace(values=(name, *row.values[1:]), source=None) for row in originals)
    return document.with_table(replace(table, rows=(*table.rows, *copies)))
