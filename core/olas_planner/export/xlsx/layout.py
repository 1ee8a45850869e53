"""What all written sheets share: text cells, headers, widths and print set-up."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import TypeVar

from openpyxl.cell import Cell
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from olas_planner.export.xlsx.cells import encoded, shortened
from olas_planner.export.xlsx.look import EYEBROW, NAVY, TITLE, Look
from olas_planner.workbook.sheets import RESULTS_MARK

WIDEST_COLUMN = 66
_TALLEST_ROW = 409
_LONGEST_PROMPT = 255
_SAMPLE = 1000
_UNTYPED = 14
"""Room in the columns of an empty table, for what will be typed."""
_LETTERS_PER_DIGIT = 1.06
"""Excel measures widths in digits, and prose is a little narrower."""

T = TypeVar("T")


def put_text(sheet: Worksheet, row: int, column: int, text: str, look: Look) -> Cell:
    """A cell that stays text whatever it starts with. Rows and columns count from 1."""
    cell = sheet.cell(row, column, encoded(shortened(text)) or None)
    assert isinstance(cell, Cell)
    cell.data_type = "s" if text else "n"
    look.apply(cell)
    return cell


def put_paragraph(sheet: Worksheet, row: int, columns: range, text: str, look: Look) -> None:
    """Text across columns whose widths are set. Excel does not size merged rows by itself."""
    put_text(sheet, row, columns[0], text, look)
    if len(columns) > 1:
        sheet.merge_cells(None, row, columns[0], row, columns[-1])
    width = sum(sheet.column_dimensions[get_column_letter(each)].width for each in columns)
    make_room(sheet, row, text, width, look)


def make_room(sheet: Worksheet, row: int, text: str, width: float, look: Look) -> None:
    """Make the row tall enough for this text too."""
    line = sheet.row_dimensions[row]
    line.height = max(text_height(text, width, look), line.height or 0)


def text_height(text: str, width: float, look: Look) -> float:
    """In points, of text that wraps at ``width`` characters of the usual size."""
    per_line = max(1.0, (width - 2 * look.indent) * _LETTERS_PER_DIGIT * 11 / look.size)
    lines = sum(len(textwrap.wrap(line, int(per_line))) or 1 for line in text.split("\n"))
    return min(_TALLEST_ROW, lines * look.size * 1.3 + 6)


def start_derived_sheet(sheet: Worksheet, title: str, subject: str) -> None:
    """Rows 1 and 2: the mark by which reading passes the sheet over, and the title."""
    put_text(sheet, 1, 1, f"{RESULTS_MARK}  ·  {subject}" if subject else RESULTS_MARK, EYEBROW)
    put_text(sheet, 2, 1, title, TITLE)
    sheet.row_dimensions[2].height = 30
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.tabColor = NAVY


def put_header(
    sheet: Worksheet, row: int, headers: Sequence[tuple[str, str, Look]], body_rows: int
) -> None:
    """(header, help, look) per column: frozen, with filters, and repeated on printed pages."""
    for column, (header, help, look) in enumerate(headers, 1):
        cell = put_text(sheet, row, column, header, look)
        # The filter button sits in the bottom right corner, so it gets a line of its own.
        wraps = len(header) > sheet.column_dimensions[cell.column_letter].width - 2
        make_room(sheet, row, "\n" * (1 + wraps), WIDEST_COLUMN, look)
        if help:
            add_rule(sheet, cell.coordinate, DataValidation(), help)
    sheet.freeze_panes = f"A{row + 1}"
    sheet.auto_filter.ref = f"A{row}:{get_column_letter(len(headers))}{row + body_rows}"
    sheet.print_title_rows = f"{row}:{row}"


def add_rule(sheet: Worksheet, cells: str, rule: DataValidation, help: str = "") -> None:
    """Excel shows the help beside a selected cell."""
    if help:
        rule.prompt = encoded(shortened(help, _LONGEST_PROMPT))
        rule.showInputMessage = True
    rule.add(cells)
    sheet.add_data_validation(rule)


def fit_column(
    sheet: Worksheet, column: int, header: str, texts: Iterable[str], widest: float = WIDEST_COLUMN
) -> float:
    """Wide enough for the texts, and for the header on two lines."""
    words = header.split()
    two_lines = min(
        max(len(" ".join(words[:cut])), len(" ".join(words[cut:]))) for cut in range(len(words) + 1)
    )
    longest = max(map(len, texts), default=_UNTYPED)
    width = max(12, two_lines + 4, longest * 1.05 + 3)
    if len(header) <= width + 2:
        # It would just fit on one line, and touch its neighbour.
        width = max(width, len(header) + 3)
    width = min(widest, width)
    sheet.column_dimensions[get_column_letter(column)].width = width
    return width


def sample(rows: Sequence[T]) -> list[T]:
    """Enough rows, evenly spread, to choose widths and number formats by."""
    return list(islice(rows, 0, None, 1 + len(rows) // _SAMPLE))


def set_up_printing(sheet: Worksheet) -> None:
    """One page wide, turned if the columns need it."""
    width = sum(column.width for column in sheet.column_dimensions.values())
    sheet.page_setup.orientation = "landscape" if width > 115 else "portrait"
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_margins = PageMargins(left=0.5, right=0.5, top=0.6, bottom=0.7, footer=0.35)
    assert sheet.oddFooter is not None
    for part, text in ((sheet.oddFooter.left, "&F: &A"), (sheet.oddFooter.right, "Page &P of &N")):
        part.text = text
        part.size = 8
