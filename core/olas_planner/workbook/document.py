"""The user's input as typed tables. Immutable: an edit makes a new document that shares rows."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Literal, NamedTuple, TypeAlias

from olas_planner.base.faults import Fault, Spot, cell_name
from olas_planner.workbook.column import Column, Kind, Name, Sheet
from olas_planner.workbook.settings import SETTING_COLUMNS
from olas_planner.workbook.sheets import COMPONENTS, OFFERS, SCENARIOS, SETTINGS
from olas_planner.workbook.what_ifs import WHAT_IFS

NAMED_COLUMNS = {
    column.name: column
    for column in (*OFFERS.columns, *COMPONENTS.columns, *SETTING_COLUMNS, *WHAT_IFS)
}
"""What a row of Settings or Scenarios can name."""

ERROR_CODES = ("#N/A", "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!")


@dataclass(frozen=True)
class BadCell:
    """A cell that could not be read. It stays in the document, so that nothing is lost."""

    text: str
    cause: str
    remedy: str


Value: TypeAlias = str | float | date | BadCell | None
"""None is a blank cell. ``Kind`` says which type each column holds."""


@dataclass(frozen=True)
class Source:
    """The table in the user's file that rows came from."""

    file: str
    sheet: str
    columns: tuple[int | None, ...]
    """For each of the row's values, its column in that sheet, from 0."""


class Row(NamedTuple):
    values: tuple[Value, ...]
    """One per column of the sheet, then one per extra column of the table."""
    source: Source | None = None
    """None for a row typed in the window."""
    line: int = 0
    """The row in the source sheet, from 0."""


@dataclass(frozen=True)
class InputTable:
    sheet: Sheet
    rows: tuple[Row, ...] = ()
    extra_columns: tuple[str, ...] = ()
    """Headers of the user's own columns, carried along untouched."""

    @property
    def headers(self) -> tuple[str, ...]:
        return (*(column.name for column in self.sheet.columns), *self.extra_columns)

    @property
    def naming_column(self) -> int | None:
        """In Settings and Scenarios, the column that says what the row's Value is."""
        if self.sheet is SCENARIOS:
            return self.sheet.index(Name.CHANGE)
        return 0 if self.sheet is SETTINGS else None

    def declaration(self, index: int, values: Sequence[Value] = ()) -> Column:
        """What a cell holds: its column, or the setting or column that its row's values name."""
        if index >= len(self.sheet.columns):
            return Column(self.headers[index], Kind.ANY, "Your own column. It is kept, not used.")
        column = self.sheet.columns[index]
        if column.kind is not Kind.ANY or not values or self.naming_column is None:
            return column
        return NAMED_COLUMNS.get(str(values[self.naming_column]), column)

    def column(self, name: str) -> list[Value]:
        index = self.sheet.index(name)
        return [row.values[index] for row in self.rows]

    def new_row(self, values: Mapping[str, Value]) -> Row:
        """A row of this table's width from values by column name."""
        cells: list[Value] = [None] * len(self.headers)
        for name, value in values.items():
            cells[self.sheet.index(name)] = value
        return Row(tuple(cells))

    def with_rows_added(self, *rows: Mapping[str, Value]) -> InputTable:
        return replace(self, rows=(*self.rows, *map(self.new_row, rows)))

    def with_values(self, changes: Mapping[tuple[int, int], Value]) -> InputTable:
        """Set cells, given by (row index, column index)."""
        rows = list(self.rows)
        for (row, column), value in changes.items():
            old = rows[row].values
            rows[row] = rows[row]._replace(values=(*old[:column], value, *old[column + 1 :]))
        return replace(self, rows=tuple(rows))

    def fault(
        self,
        row: int,
        column: str,
        cause: str,
        remedy: str,
        severity: Literal["error", "warning"] = "error",
    ) -> Fault:
        """A fault at this cell, named as the user's file has it."""
        index = self.sheet.index(column)
        _, source, line = self.rows[row]
        if source is None:
            file, sheet, cell = "", self.sheet.name, cell_name(row + 1, index)
        else:
            # A column that the file lacks is reported at the start of its row.
            file, sheet = source.file, source.sheet
            cell = cell_name(line, source.columns[index] or 0)
        spot = Spot(self.sheet.name, row, index)
        return Fault(cause, remedy, file=file, sheet=sheet, cell=cell, severity=severity, spot=spot)


@dataclass(frozen=True)
class OtherSheet:
    """A sheet of the user's that is no input. Its values are saved along with the inputs."""

    name: str
    rows: tuple[tuple[Value, ...], ...]


@dataclass(frozen=True)
class Document:
    tables: Mapping[str, InputTable] = field(default_factory=dict)
    """By our sheet name."""
    files: tuple[str, ...] = ()
    """Names of the files it was read from."""
    other_sheets: tuple[OtherSheet, ...] = ()
    notes: tuple[Fault, ...] = ()
    """Warnings on how the files were read."""

    def table(self, sheet: Sheet) -> InputTable:
        """Empty where the document has no such sheet."""
        return self.tables.get(sheet.name) or InputTable(sheet)

    def with_table(self, table: InputTable) -> Document:
        return replace(self, tables={**self.tables, table.sheet.name: table})

    def setting(self, name: str) -> Value:
        """Known settings are spelled in a document as ``SETTING_COLUMNS`` spells them."""
        rows = self.table(SETTINGS).rows
        return next((row.values[1] for row in rows if row.values[0] == name), None)

    def with_setting(self, name: str, value: Value) -> Document:
        table = self.table(SETTINGS)
        names = table.column(Name.SETTING)
        if name in names:
            return self.with_table(table.with_values({(names.index(name), 1): value}))
        return self.with_table(table.with_rows_added({Name.SETTING: name, Name.VALUE: value}))
