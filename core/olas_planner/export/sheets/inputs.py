"""The document as sheets that reopen to the same problem."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime
from functools import cache
from itertools import count
from operator import itemgetter

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from olas_core.watch import Watch
from olas_planner.base.faults import cell_name
from olas_planner.export.sheets.kept_texts import KeptTexts
from olas_planner.export.xlsx.book import Book
from olas_planner.export.xlsx.cells import MOST_ROWS, Content, StyledRow
from olas_planner.export.xlsx.layout import (
    add_rule,
    fit_column,
    put_header,
    sample,
    set_up_printing,
)
from olas_planner.export.xlsx.look import DATE_FORMAT, HEADER, OPTIONAL_HEADER, TEXT_FORMAT, Look
from olas_planner.workbook.column import Column, Kind, Name
from olas_planner.workbook.document import BadCell, Document, InputTable, OtherSheet, Row, Value
from olas_planner.workbook.settings import FORMAT_VERSION
from olas_planner.workbook.sheets import SETTINGS, sheets_in
from olas_planner.workbook.value_text import value_text

_FORMATS = {Kind.TEXT: TEXT_FORMAT, Kind.DATE: DATE_FORMAT, Kind.SHARE: "0.0##%"}
_DATE_FORMATS: dict[type, str] = {date: DATE_FORMAT, datetime: f"{DATE_FORMAT} hh:mm:ss"}
_WORDS = (Kind.TEXT, Kind.CHOICE, Kind.ANY)
_UNDECLARED = Column("", Kind.ANY, "")
_WIDEST_NUMBER = 12
_ROWS_PER_REPORT = 5000


class InputSheets:
    """Making it claims the user's sheet names, so that derived sheets give way to them."""

    def __init__(self, book: Book, document: Document, *, versioned: bool = True) -> None:
        if versioned and document.setting(Name.FORMAT_VERSION) is None:
            document = document.with_setting(Name.FORMAT_VERSION, float(FORMAT_VERSION))
        self._book = book
        self._document = document
        for sheet in sheets_in(document.format_version):
            if sheet.since > 1:
                book.claim(sheet.name)
        self._others = [replace(each, name=book.claim(each.name)) for each in document.other_sheets]
        self._kept = KeptTexts(book.claim("Kept texts"))

    def add(self, watch: Watch, *, empty_ones: bool = False) -> list[tuple[str, str]]:
        """Add the input sheets, then the user's own. Gives each one's name and what it holds."""
        added = []
        for sheet in self._document.shown_sheets:
            table = self._document.table(sheet)
            if empty_ones or table.rows or table.extra_columns:
                self._add_table(self._written(table), watch)
                added.append((sheet.name, sheet.help))
        for other in self._others:
            self._add_other(other, watch)
            added.append((other.name, "Your own sheet: its values are kept, not used."))
        if kept := self._kept.sheet():
            self._add_other(kept, watch)
            added.append((kept.name, "Texts that their own cells could not hold."))
        return added

    def _written(self, table: InputTable) -> InputTable:
        """Without the later columns that it does not use.

        Beside the user's own columns all stay, lest one of those be taken for a missing one.
        """
        ours = table.sheet.columns_in(self._document.format_version)
        ours = tuple(c for c in ours if c.since == 1 or table.extra_columns or table.uses(c.name))
        if ours == table.sheet.columns:
            return table
        own = range(len(table.sheet.columns), len(table.headers))
        pick = itemgetter(*(table.sheet.index(column.name) for column in ours), *own)
        rows = tuple(Row(pick(row.values)) for row in table.rows)
        return InputTable(replace(table.sheet, columns=ours), rows, table.extra_columns)

    def _add_table(self, table: InputTable, watch: Watch) -> None:
        sheet = self._book.add_sheet(table.sheet.name)
        columns = [table.declaration(index) for index in range(len(table.headers))]
        headers = _distinct(table.headers)
        rows = [row.values for row in table.rows]
        self._add_body(sheet, rows, headers, table, watch)
        for index, column in enumerate(columns):
            letter = get_column_letter(index + 1)
            _look(column.kind).apply(sheet.column_dimensions[letter])
            if rule := _rule(column):
                add_rule(sheet, f"{letter}2:{letter}{MOST_ROWS}", rule)
        if table.sheet is SETTINGS:
            sheet.column_dimensions["B"].width = max(22, sheet.column_dimensions["B"].width)
            for line, values in enumerate(rows, 2):
                if (setting := table.declaration(1, values)).kind is not Kind.ANY:
                    add_rule(sheet, f"B{line}", _rule(setting) or DataValidation(), setting.help)
        styled = [
            (header, column.help, _header_look(column))
            for header, column in zip(headers, columns, strict=True)
        ]
        put_header(sheet, 1, styled, len(rows))
        set_up_printing(sheet)

    def _add_other(self, other: OtherSheet, watch: Watch) -> None:
        sheet = self._book.add_sheet(other.name)
        self._add_body(sheet, other.rows, [""] * max(map(len, other.rows), default=0), None, watch)
        set_up_printing(sheet)

    def _add_body(
        self,
        sheet: Worksheet,
        rows: Sequence[tuple[Value, ...]],
        headers: Sequence[str],
        table: InputTable | None,
        watch: Watch,
    ) -> None:
        first = 2 if table else 1
        width = len(headers)
        declared = [table.declaration(index) if table else _UNDECLARED for index in range(width)]
        varies = table is not None and table.naming_column is not None

        def columns_of(values: tuple[Value, ...]) -> Sequence[Column]:
            if table and varies:
                return [table.declaration(index, values) for index in range(width)]
            return declared

        stand_ins: dict[tuple[int, int], Content] = {}
        for line, values in enumerate(rows, first):
            if line % _ROWS_PER_REPORT == 0:
                watch(f"Preparing {sheet.title}", None)
            for index, value in enumerate(values):
                if value is not None and self._kept.needs_care(value):
                    column = columns_of(values)[index]
                    place = (sheet.title, cell_name(line - 1, index))
                    stand_ins[line, index] = self._kept.stand_in(value, column, place)

        @cache
        def style(kind: Kind, pattern: str | None) -> int:
            look = _look(kind, left=varies)
            return self._book.style(replace(look, number_format=pattern or look.number_format))

        def cells(line: int, values: tuple[Value, ...]) -> Iterator[tuple[Content, int]]:
            for index, (value, column) in enumerate(zip(values, columns_of(values), strict=False)):
                if value is None and not varies:
                    yield None, 0
                else:
                    content = stand_ins.get((line, index)) or _content(value, column)
                    yield content, style(column.kind, _DATE_FORMATS.get(type(value)))

        lines = range(first, first + len(rows))
        body: Iterator[StyledRow] = map(cells, lines, rows)
        self._book.stream(sheet, body, lines, width)
        some = sample(rows)
        for index, header in enumerate(headers):
            fit_column(sheet, index + 1, header, (_shown(v[index]) for v in some if index < len(v)))


def _look(kind: Kind, *, left: bool = False) -> Look:
    return Look(_FORMATS.get(kind, "General")).aligned(as_text=left or kind in _WORDS)


def _header_look(column: Column) -> Look:
    return (HEADER if column.required else OPTIONAL_HEADER).aligned(as_text=column.kind in _WORDS)


def _content(value: Value, column: Column) -> Content:
    assert not isinstance(value, BadCell)
    # Reading takes a bare 25 for 25%, so a true share above 1 is written with its sign.
    if column.kind is Kind.SHARE and isinstance(value, float) and value > 1:
        return value_text(value, Kind.SHARE)
    return value


def _shown(value: Value) -> str:
    text = value_text(value, Kind.ANY)
    return text[:_WIDEST_NUMBER] if isinstance(value, float) else text


def _distinct(headers: Sequence[str]) -> list[str]:
    """A column of the user's that has the name of an earlier one must not be taken for it."""
    taken: dict[str, str] = {}
    for header in headers:
        base = header.strip() or "Own column"
        names = (f"{base} {number}" if number > 1 else base for number in count(1))
        name = next(name for name in names if name.casefold() not in taken)
        taken[name.casefold()] = name
    return list(taken.values())


def _rule(column: Column) -> DataValidation | None:
    """A drop-down for a choice. Other kinds get none: units such as ``3 weeks`` are welcome."""
    if not column.choices:
        return None
    return DataValidation(
        type="list",
        formula1=f'"{",".join(column.choices)}"',
        allow_blank=True,
        showErrorMessage=True,
        errorTitle=column.name,
        error=f"Choose {' or '.join(column.choices)}, or leave the cell blank.",
    )
