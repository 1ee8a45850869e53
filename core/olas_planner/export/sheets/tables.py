"""A report table as a sheet."""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import cache
from typing import NamedTuple

from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.worksheet import Worksheet

from olas_planner.base.formatting import format_entry, money, number, percent
from olas_planner.base.table import Entry, Style, Table
from olas_planner.export.xlsx.book import Book
from olas_planner.export.xlsx.cells import MOST_ROWS, Content
from olas_planner.export.xlsx.layout import (
    WIDEST_COLUMN,
    fit_column,
    put_header,
    put_paragraph,
    sample,
    set_up_printing,
    start_derived_sheet,
    text_height,
)
from olas_planner.export.xlsx.look import DATE_FORMAT, HEADER, NOTE, RED, TEXT_FORMAT, Look
from olas_planner.workbook.results import bare

HEADER_ROW = 4
OUR_COLUMNS = "OLAS_columns"
"""A hidden name on each sheet, by which an update tells our columns from those the user added."""
_CONFIDENTIAL = "Internal: not for suppliers' eyes"
_MARK_FILLS = {"changed": "DCEAFB", "warning": "FDEFCB", "best": "D9F0E3"}
_NOTE_WIDTH = 150
_FEW_COLUMNS, _WIDEST_AMONG_MANY = 5, 50
_USUAL_FORMATS = {
    Style.COUNT: "#,##0",
    Style.MONEY: "#,##0.00",
    Style.PERCENT: "0.0%",
    Style.RATE: "0.0#######",
}
_TYPE_FORMATS: dict[type, str] = {str: TEXT_FORMAT, date: DATE_FORMAT}
_EXTREME_SHARES = {
    "> 99.9%": '[>=0.9995]"> 99.9%";0.0%',
    "< 0.1%": '[<0.0005]"< 0.1%";0.0%',
    "> -0.1%": "0.000%",
}
_SMALL_AMOUNTS = {decimals: f"0.{'0' * decimals}" for decimals in range(3, 8)}


class Placed(NamedTuple):
    """Where a table went; its first row is the one below ``HEADER_ROW``."""

    table: Table
    sheet: Worksheet


def add_result_sheets(book: Book, tables: Iterable[Table], subject: str) -> list[Placed]:
    parts = (part for table in tables for part in _parts(table))
    return [
        Placed(part, add_table_sheet(book, book.claim(part.title), part, subject)) for part in parts
    ]


def header_code(header: str) -> str:
    return f"{zlib.crc32(bare(header).encode()) % 36**4:06x}"


def number_format(style: Style, entries: Sequence[Entry]) -> str:
    """One format for a column, but for the entries that need a ``special_format``."""
    if style is Style.NUMBER:
        numbers = (each for each in entries if isinstance(each, int | float))
        decimals = max((len(number(each).partition(".")[2]) for each in numbers), default=0)
        return _with_decimals(min(decimals, 2))
    return _USUAL_FORMATS.get(style, "General")


def special_format(entry: Entry, style: Style) -> str:
    """As in the window, nothing uncertain reads as 100% and nothing but zero as 0; else empty."""
    if not isinstance(entry, float) or not math.isfinite(entry):
        return ""
    if style is Style.PERCENT:
        return _EXTREME_SHARES.get(percent(entry), "")
    if style in (Style.MONEY, Style.NUMBER) and 0 < abs(entry) < 0.1:
        return _SMALL_AMOUNTS.get(len(money(entry).partition(".")[2]), "")
    return ""


def _with_decimals(decimals: int) -> str:
    return f"#,##0.{'0' * decimals}".rstrip(".")


def _parts(table: Table) -> Iterator[Table]:
    """A table that is longer than an Excel sheet goes on over several."""
    room = MOST_ROWS - HEADER_ROW
    if len(table.rows) <= room:
        yield table
        return
    for start in range(0, len(table.rows), room):
        rows = table.rows[start : start + room]
        extent = f"rows {start + 1:,} to {start + len(rows):,} of {len(table.rows):,}"
        yield replace(
            table,
            rows=rows,
            note=f"{table.note} Too long for one Excel sheet: this one has {extent}.".strip(),
            marks=tuple((r - start, c, why) for r, c, why in table.marks if 0 <= r - start < room),
        )


def add_table_sheet(book: Book, name: str, table: Table, subject: str) -> Worksheet:
    sheet = book.add_sheet(name)
    start_derived_sheet(
        sheet,
        table.title,
        f"{subject}  ·  {_CONFIDENTIAL}".strip(" ·") if table.confidential else subject,
    )
    if table.confidential and sheet.oddHeader is not None:
        sheet.oddHeader.center.text, sheet.sheet_properties.tabColor = _CONFIDENTIAL, RED
    codes = " ".join(header_code(field.header) for field in table.fields if field.header)
    sheet.defined_names[OUR_COLUMNS] = DefinedName(
        OUR_COLUMNS, hidden=True, attr_text=f'"{codes[:250]}"'
    )
    some = sample(table.rows)
    # A table of many columns wraps its sentences sooner, so that it prints large enough to read.
    widest = WIDEST_COLUMN if len(table.fields) <= _FEW_COLUMNS else _WIDEST_AMONG_MANY
    headers, looks = [], []
    for index, field in enumerate(table.fields):
        entries = [row[index] for row in some]
        texts = (format_entry(entry, field.style) for entry in entries)
        width = fit_column(sheet, index + 1, field.header, texts, widest)
        look = Look(number_format(field.style, entries), wrap=width == widest, ruled=True)
        looks.append(look.aligned(as_text=field.style is Style.TEXT))
        headers.append(
            (field.header, field.help, HEADER.aligned(as_text=field.style is Style.TEXT))
        )
    _put_note(sheet, table)
    put_header(sheet, HEADER_ROW, headers, len(table.rows))
    _stream_rows(book, sheet, table, looks, widest)
    set_up_printing(sheet)
    return sheet


def _put_note(sheet: Worksheet, table: Table) -> None:
    """No wider than a screen, however many columns the table has."""
    note = table.note if table.rows else f"{table.note} There is nothing to list.".strip()
    last, width = 0, 0.0
    for column in sheet.column_dimensions.values():
        width += column.width
        if last and width > _NOTE_WIDTH:
            break
        last += 1
    # Under a narrow table, the note runs on over empty columns.
    put_paragraph(sheet, 3, range(1, max(last, 5 if width < 60 else 1) + 1), note, NOTE)


def _stream_rows(
    book: Book, sheet: Worksheet, table: Table, looks: Sequence[Look], widest: float
) -> None:
    marks = {(row, column): why for row, column, why in table.marks}

    @cache
    def style(column: int, why: str | None, pattern: str) -> int:
        look = replace(looks[column], number_format=pattern)
        return book.style(replace(look, fill=_MARK_FILLS[why], bold=True) if why else look)

    def cell(row: int, column: int, entry: Entry) -> tuple[Content, int]:
        content = result_content(entry)
        pattern = _TYPE_FORMATS.get(type(content)) or (
            special_format(content, table.fields[column].style) or looks[column].number_format
        )
        if pattern == "General" and isinstance(content, float):
            pattern = "#,##0.0##"
        return content, style(column, marks.get((row, column)), pattern)

    def cells(row: int, entries: tuple[Entry, ...]) -> Iterator[tuple[Content, int]]:
        return (cell(row, column, entry) for column, entry in enumerate(entries))

    lines = range(HEADER_ROW + 1, HEADER_ROW + 1 + len(table.rows))
    height = cache(lambda text: text_height(text, widest, looks[0].aligned(as_text=True)))
    wrapped = [column for column, look in enumerate(looks) if look.wrap]
    heights = {
        line: max(height(str(entries[column] or "")) for column in wrapped)
        for line, entries in zip(lines, table.rows, strict=True)
        if wrapped
    }
    sheet.sheet_format.defaultRowHeight = height("")
    sheet.sheet_format.customHeight = True
    book.stream(sheet, map(cells, range(len(lines)), table.rows), lines, len(looks), heights)


def result_content(entry: Entry) -> Entry:
    """Infinities and NaN read as they do in the window, and empty text is a blank cell."""
    if isinstance(entry, float) and not math.isfinite(entry):
        entry = format_entry(entry, Style.NUMBER)
    return None if entry == "" else entry
