"""Cells that hold no value although they are not blank: errors and uncalculated formulas."""

from __future__ import annotations

import re

from olas_planner.importing.formats.grid import Cell
from olas_planner.workbook.document import BadCell

_BINARY_ERRORS = {
    0x00: "#NULL!",
    0x07: "#DIV/0!",
    0x0F: "#VALUE!",
    0x17: "#REF!",
    0x1D: "#NAME?",
    0x24: "#NUM!",
    0x2A: "#N/A",
}
# In whatever language, Excel's errors end in ! or ?, but for "not available". A row of hashes
# is what a column that was too narrow exports, and Err:502 is LibreOffice's.
_PRINTED_ERROR = re.compile(r"#[¡¿]?[A-ZÀ-Þ/0]{3,}[!?]|#N/?[ABDV]|#{3,}|Err:\d{3}")
_QUOTED_TEXT = re.compile(r'="([^"]*)"')


def error_cell(text: str) -> BadCell:
    return BadCell(
        text,
        f"The cell shows the error {text}.",
        "Correct its formula, or type the value in its place.",
    )


def binary_error_cell(code: int) -> BadCell:
    """The error that xls and xlsb files store as this byte."""
    return error_cell(_BINARY_ERRORS.get(code, "#ERROR!"))


def uncalculated_cell(formula: str) -> BadCell:
    return BadCell(
        "=" + formula.removeprefix("="),
        "The cell holds a formula that has never been calculated.",
        "Open the file in Excel, allow editing, and save it again.",
    )


def printed_cell(text: str) -> Cell:
    """A cell of a format that holds only text. Exports write ``="00417"`` to keep the zeros."""
    if _PRINTED_ERROR.fullmatch(text):
        return error_cell(text)
    quoted = _QUOTED_TEXT.fullmatch(text)
    return quoted[1] if quoted else text
