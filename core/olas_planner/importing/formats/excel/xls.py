"""Excel's binary workbooks up to 2003, down to the bare record streams that old systems export."""

from __future__ import annotations

import io
import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta
from functools import partial

import xlrd
from xlrd.biffh import XLRDError
from xlrd.formatting import std_format_strings
from xlrd.xldate import xldate_as_datetime

from olas_planner.importing.formats.bad_cells import binary_error_cell, error_cell
from olas_planner.importing.formats.cell_styles import CellStyle, cell_style
from olas_planner.importing.formats.file_reader import Reading
from olas_planner.importing.formats.grid import Cell, Grid
from olas_planner.importing.formats.moments import plain_date
from olas_planner.importing.formats.sheet_builder import SheetBuilder

_ELAPSED_TIME = re.compile(r"\[(?:h+|m+|s+)\]", re.IGNORECASE)


def read_xls(reading: Reading) -> list[Grid]:
    book = _open(reading)
    styles, grids = _styles(book), []
    for index in range(book.nsheets):
        reading.begin_stage(1 / book.nsheets)
        sheet = reading.wait_for(partial(book.sheet_by_index, index))
        name = sheet.name if book.biff_version >= 50 else reading.path.stem
        builder = SheetBuilder(reading, name, bool(sheet.visibility), bool(book.datemode))
        for row in range(sheet.nrows):
            builder.put_row(row, _values(book, cells := sheet.row(row)))
            for column, cell in enumerate(cells) if styles else ():
                if style := styles.get(cell.xf_index or 0):
                    builder.style(row, column, style)
            if row % 200 == 0:
                reading.report((row + 1) / sheet.nrows)
        for top, below, left, beyond in sheet.merged_cells:
            builder.merge(top, left, below - top, beyond - left)
        grids.append(builder.finish())
    return grids


def _open(reading: Reading) -> xlrd.Book:
    data = reading.path.read_bytes()
    open_book = partial(
        xlrd.open_workbook,
        file_contents=data,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
    )
    try:
        book = reading.wait_for(open_book)
        # With no code page on record xlrd assumes ASCII or Latin-1, which has no euro sign.
        if book.codepage is None:
            book = reading.wait_for(partial(open_book, encoding_override="cp1252"))
    except XLRDError as error:
        # A protected xlsx file is this kind of container too, with the workbook sealed inside.
        if "encrypted" in str(error) or "EncryptedPackage".encode("utf-16-le") in data:
            raise reading.protected() from error
        if "Can't find workbook" in str(error):
            raise reading.foreign("a Word, Outlook or other Office document") from error
        raise
    return book


def _styles(book: xlrd.Book) -> dict[int, CellStyle]:
    """Those that say something of a value, by number."""
    styles = {}
    for number, each in enumerate(book.xf_list):
        with suppress(LookupError):  # Bare record streams leave out fonts and formats.
            pattern = book.format_map[each.format_key].format_str or ""
            # For its built-in currency formats a file may state no pattern, and xlrd says $.
            is_assumed = pattern == std_format_strings.get(each.format_key) and "$" in pattern
            struck = bool(book.font_list[each.font_index].struck_out)
            indent = each.alignment.indent_level if each.alignment else 0
            if style := cell_style("" if is_assumed else pattern, struck, indent):
                styles[number] = style
    return styles


def _values(book: xlrd.Book, cells: Sequence[xlrd.sheet.Cell]) -> list[Cell]:
    values: list[Cell] = []
    for cell in cells:
        if cell.ctype == xlrd.XL_CELL_DATE:
            values.append(_moment(book, cell))
        elif cell.ctype == xlrd.XL_CELL_ERROR:
            values.append(binary_error_cell(int(cell.value)))
        elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
            values.append(bool(cell.value))
        else:
            values.append(cell.value)
    return values


def _moment(book: xlrd.Book, cell: xlrd.sheet.Cell) -> Cell:
    pattern = book.format_map[book.xf_list[cell.xf_index or 0].format_key].format_str
    days = float(cell.value)
    try:
        if _ELAPSED_TIME.search(pattern):
            return timedelta(milliseconds=round(days * 86_400_000))
        moment = xldate_as_datetime(days, book.datemode)
    except (OverflowError, ValueError):  # Excel too shows hashes for a date out of its range.
        return error_cell("########")
    return moment.time() if 0 <= days < 1 else plain_date(moment)
