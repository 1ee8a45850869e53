"""The user's input as typed tables. Immutable: an edit makes a new document that shares rows."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Literal, NamedTuple, TypeAlias

from olas_planner.base.faults import Fault, Spot, cell_name
from olas_planner.base.spelling import fold
from olas_planner.workbook.column import Column, Kind, Name, Sheet
from olas_planner.workbook.import_record import TableUse
from olas_planner.workbook.origin import Origin, Stamp
from olas_planner.workbook.settings import FORMAT_VERSION, NEVER, SETTING_COLUMNS
from olas_planner.workbook.sheets import (
    COMPONENTS,
    DELIVERIES,
    OFFERS,
    SCENARIOS,
    SETTINGS,
    SHEETS,
    sheets_in,
)
from olas_planner.workbook.what_ifs import WHAT_IFS

NAMED_COLUMNS = {
    column.name: column
    for column in (*OFFERS.columns, *COMPONENTS.columns, *SETTING_COLUMNS, *WHAT_IFS)
}
"""What a row of Settings or Scenarios can name."""

_LATER_SETTINGS = {fold(column.name) for column in SETTING_COLUMNS if column.since > 1}
_LATER_SHEETS = {fold(sheet.name) for sheet in SHEETS if sheet.since > 1}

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
    header: int = 0
    """The line of its headers, from 0; −1 if it has none."""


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

    def uses(self, name: str) -> bool:
        """Whether any cell of this column is filled in."""
        index = self.sheet.index(name)
        return any(row.values[index] is not None for row in self.rows)

    @property
    def needs_format_2(self) -> bool:
        later = (c.name for c in self.sheet.columns if max(c.since, self.sheet.since) > 1)
        return any(map(self.uses, later))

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


class OwnName(NamedTuple):
    """A sheet, column or setting of the user's that bears a name which format 2 reads."""

    sheet: str
    name: str = ""
    """The column or setting; blank for the whole sheet."""


@dataclass(frozen=True)
class Document:
    """In format 1, the columns and sheets that came later are empty, and the user may have own
    ones of their names. An edit that fills one moves the document to format 2.
    """

    tables: Mapping[str, InputTable] = field(default_factory=dict)
    """By our sheet name."""
    files: tuple[str, ...] = ()
    """Names of the files it was read from."""
    other_sheets: tuple[OtherSheet, ...] = ()
    notes: tuple[Fault, ...] = ()
    """Warnings on how the files were read."""
    imports: tuple[TableUse, ...] = field(default=(), compare=False)
    origin: Origin = field(default_factory=Origin, compare=False)

    def table(self, sheet: Sheet) -> InputTable:
        """Empty where the document has no such sheet."""
        return self.tables.get(sheet.name) or InputTable(sheet)

    def with_table(self, table: InputTable) -> Document:
        edited = replace(self, tables={**self.tables, table.sheet.name: table})
        return edited.in_format_2() if self.format_version == 1 and table.needs_format_2 else edited

    def setting(self, name: str) -> Value:
        """Known settings are spelled in a document as ``SETTING_COLUMNS`` spells them."""
        rows = () if self.is_own_setting(name) else self.table(SETTINGS).rows
        return next((row.values[1] for row in rows if row.values[0] == name), None)

    def with_setting(self, name: str, value: Value) -> Document:
        if self.is_own_setting(name):
            return self if value is None else self.in_format_2().with_setting(name, value)
        table = self.table(SETTINGS)
        names = table.column(Name.SETTING)
        if name in names:
            return self.with_table(table.with_values({(names.index(name), 1): value}))
        return self.with_table(table.with_rows_added({Name.SETTING: name, Name.VALUE: value}))

    @property
    def format_version(self) -> int:
        """The one that it is read and saved in."""
        stated = self.setting(Name.FORMAT_VERSION)
        return 1 if isinstance(stated, float | int) and 1 <= stated < 2 else FORMAT_VERSION

    @property
    def shown_sheets(self) -> tuple[Sheet, ...]:
        """Those of format 1, and the later ones that it has."""
        return tuple(
            sheet
            for sheet in sheets_in(self.format_version)
            if sheet.since == 1 or self.table(sheet).rows or self.table(sheet).extra_columns
        )

    def is_own_setting(self, name: str) -> bool:
        """Whether a row of this name is the user's own, since the setting came after format 1."""
        return fold(name) in _LATER_SETTINGS and self.format_version == 1

    def own_names(self) -> list[OwnName]:
        """What a format-1 document keeps as the user's own, and format 2 would read."""
        if self.format_version > 1:
            return []
        found = [
            OwnName(table.sheet.name, header)
            for table in self.tables.values()
            for header in table.extra_columns
            if any(fold(header) == fold(c.name) for c in table.sheet.columns if c.since > 1)
        ]
        names = map(str, self.table(SETTINGS).column(Name.SETTING))
        found += [OwnName(SETTINGS.name, name) for name in names if self.is_own_setting(name)]
        return found + [OwnName(s.name) for s in self.other_sheets if fold(s.name) in _LATER_SHEETS]

    def in_format_2(self) -> Document:
        """With the same meaning: each of its ``own_names`` gets "Own" in front."""
        if self.format_version > 1:
            return self
        own = set(self.own_names())
        tables = {
            sheet: replace(
                table,
                extra_columns=tuple(
                    f"Own {header}" if (sheet, header) in own else header
                    for header in table.extra_columns
                ),
            )
            for sheet, table in self.tables.items()
        }
        names = enumerate(self.table(SETTINGS).column(Name.SETTING))
        renamed = {(row, 0): f"Own {name}" for row, name in names if (SETTINGS.name, name) in own}
        tables[SETTINGS.name] = tables[SETTINGS.name].with_values(renamed)
        others = tuple(
            replace(each, name=f"Own {each.name}") if OwnName(each.name) in own else each
            for each in self.other_sheets
        )
        moved = replace(self, tables=tables, other_sheets=others)
        moved = moved.with_setting(Name.FORMAT_VERSION, 2.0)
        has_history = bool(self.table(DELIVERIES).rows)
        return moved.with_setting(Name.DORMANT_AFTER, NEVER) if has_history else moved


def own_workbook(document: Document) -> Stamp | None:
    """Of the files that it was read from, the one to save into: that with the settings, if any."""
    stamps, rows = document.origin.stamps, document.origin.tables.get(SETTINGS.name)
    homes = [row.source.file for row in (rows.rows if rows else ()) if row.source]
    ranked = sorted(
        stamps,
        key=lambda file: (not stamps[file].is_workbook, file not in homes),
    )
    return stamps[ranked[0]] if ranked else None
