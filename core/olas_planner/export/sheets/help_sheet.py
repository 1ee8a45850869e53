"""The sheet that explains the input sheets."""

from collections.abc import Sequence
from dataclasses import replace

from openpyxl.worksheet.worksheet import Worksheet

from olas_planner.export.xlsx.book import Book
from olas_planner.export.xlsx.layout import (
    make_room,
    put_paragraph,
    put_text,
    set_up_printing,
    start_derived_sheet,
)
from olas_planner.export.xlsx.look import GREY, HEADING, NOTE, Look
from olas_planner.workbook.column import Column, Kind
from olas_planner.workbook.settings import SETTING_COLUMNS
from olas_planner.workbook.sheets import SETTINGS, SHEETS

_STEPS = (
    "1.  In Settings, give the backlog cost and the annual holding rate. Add a due date to get "
    "release dates.",
    "2.  In Components, list the parts. Name today's supplier and lead time to see what you save.",
    "3.  In Offers, give one row to each supplier of each part, with its price.",
    "4.  Say how long each offer takes. Paste past orders into Deliveries, or give probabilities "
    "in Lead times, or the shortest, most likely and longest time in Offers.",
    "5.  Save, open the workbook in OLAS Planner and press Run.",
)
_RULES = (
    "Dark headers are required, pale ones optional. Leave empty any sheet that you do not need. "
    "Columns and sheets of your own are kept. This sheet is written anew at each save."
)
_KINDS = {
    Kind.TEXT: "text",
    Kind.NUMBER: "number",
    Kind.PERIODS: "periods",
    Kind.SHARE: "percentage",
    Kind.DATE: "date",
    Kind.CHOICE: "choice",
    Kind.ANY: "",
}
_WIDTHS = {"A": 27, "B": 20, "C": 66}
_ACROSS = range(1, 4)
_LINE = Look(wrap=True, ruled=True)


def add_help_sheet(book: Book, position: int | None) -> None:
    sheet = book.add_sheet(book.claim("Help"), position)
    for letter, width in _WIDTHS.items():
        sheet.column_dimensions[letter].width = width
    start_derived_sheet(sheet, "How to fill in this workbook", "help")
    for row, step in enumerate(_STEPS, 3):
        put_paragraph(sheet, row, _ACROSS, step, Look(wrap=True))
    put_paragraph(sheet, sheet.max_row + 1, _ACROSS, _RULES, replace(NOTE, down="bottom"))
    for each in SHEETS:
        row = sheet.max_row + 1
        put_text(sheet, row, 1, each.name, HEADING)
        sheet.row_dimensions[row].height = 32
        put_paragraph(sheet, row + 1, _ACROSS, each.help, NOTE)
        _list_columns(sheet, SETTING_COLUMNS if each is SETTINGS else each.columns)
    set_up_printing(sheet)


def _list_columns(sheet: Worksheet, columns: Sequence[Column]) -> None:
    for row, column in enumerate(columns, sheet.max_row + 1):
        facts = (_KINDS[column.kind], "required" if column.required else "")
        choices = f" Choose {' or '.join(column.choices)}." if column.choices else ""
        put_text(sheet, row, 1, column.name, replace(_LINE, bold=column.required))
        put_text(sheet, row, 2, ", ".join(filter(None, facts)), replace(_LINE, colour=GREY))
        put_text(sheet, row, 3, column.help + choices, _LINE)
        make_room(sheet, row, column.help + choices, _WIDTHS["C"], _LINE)
