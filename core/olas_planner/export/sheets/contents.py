"""The list of an export's sheets, each a link."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from openpyxl.utils import quote_sheetname
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from olas_planner.export.xlsx.layout import (
    make_room,
    put_text,
    set_up_printing,
    start_derived_sheet,
)
from olas_planner.export.xlsx.look import BLUE, GREY, HEADING, Look

_NAME_WIDTH, _ABOUT_WIDTH = 32, 82
_ABOUT = Look(size=10, colour=GREY, wrap=True, ruled=True)


def fill_contents(
    sheet: Worksheet, groups: Mapping[str, Sequence[tuple[str, str]]], subject: str
) -> None:
    """Under each heading come (sheet name, what the sheet holds)."""
    sheet.column_dimensions["A"].width = _NAME_WIDTH
    sheet.column_dimensions["B"].width = _ABOUT_WIDTH
    start_derived_sheet(sheet, "Contents", subject)
    for heading, entries in groups.items():
        if entries:
            put_text(sheet, sheet.max_row + 1, 1, heading, HEADING)
            sheet.row_dimensions[sheet.max_row].height = 28
        for row, (name, about) in enumerate(entries, sheet.max_row + 1):
            cell = put_text(sheet, row, 1, name, replace(_ABOUT, size=11, colour=BLUE))
            cell.hyperlink = Hyperlink(cell.coordinate, location=f"{quote_sheetname(name)}!A1")
            put_text(sheet, row, 2, about, _ABOUT)
            make_room(sheet, row, about, _ABOUT_WIDTH, _ABOUT)
    set_up_printing(sheet)
