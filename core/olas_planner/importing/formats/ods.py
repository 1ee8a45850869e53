"""OpenDocument spreadsheets, zipped or flat.

Calamine is no use here: it hides error cells and merged ranges, and expands repeated cells before
their number can be checked.
"""

from __future__ import annotations

import re
from collections.abc import Iterable

from olas_planner.importing.formats import limits
from olas_planner.importing.formats.bad_cells import error_cell, printed_cell, uncalculated_cell
from olas_planner.importing.formats.cell_styles import CellStyle, NumberFormat, number_format
from olas_planner.importing.formats.file_reader import Reading
from olas_planner.importing.formats.grid import Cell, Grid
from olas_planner.importing.formats.moments import iso_date, iso_duration
from olas_planner.importing.formats.sheet_builder import SheetBuilder
from olas_planner.importing.formats.xml_events import stream_xml

_CELLS = ("table:table-cell", "table:covered-table-cell")
_MOST_SPACES = 100
_FIGURE = re.compile(r"-?\d+(?:[.,'\s]\d+)*(?:E[+-]\d+)?")


def read_ods(reading: Reading, chunks: Iterable[bytes] | Iterable[str]) -> list[Grid]:
    reader = _OdsReader(reading)
    stream_xml(chunks, reader)
    return reader.grids


class _OdsReader:
    def __init__(self, reading: Reading) -> None:
        self.grids: list[Grid] = []
        self._reading = reading
        self._sheet = SheetBuilder(reading, "")
        self._style = ""
        self._hiding_styles: set[str] = set()
        self._striking_styles: set[str] = set()
        self._column_styles: list[str] = []
        self._dates_from_1904 = False
        self._row = self._column = self._row_repeats = 0
        self._cell: dict[str, str] = {}
        self._paragraphs: list[str] = []
        self._in_paragraph = False
        self._skipped_depth = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._skipped_depth:
            self._skipped_depth += 1
        elif tag in _CELLS:
            self._cell, self._paragraphs = attributes, []
        elif tag == "text:p":
            self._paragraphs.append("")
            self._in_paragraph = True
        elif tag == "table:table-row":
            self._column = 0
            self._row_repeats = _count(attributes, "table:number-rows-repeated")
        elif tag == "text:s":
            self.text(" " * min(_count(attributes, "text:c"), _MOST_SPACES))
        elif tag in ("text:tab", "text:line-break"):
            self.text("\t" if tag == "text:tab" else "\n")
        elif tag.startswith(("draw:", "office:annotation", "table:dde-link", "table:tracked")):
            self._skipped_depth = 1  # These hold text and tables that are not the sheet's.
        elif tag == "table:table":
            name = attributes.get("table:name", f"Sheet{len(self.grids) + 1}")
            hidden = attributes.get("table:style-name") in self._hiding_styles
            self._sheet = SheetBuilder(self._reading, name, hidden, self._dates_from_1904)
            self._row, self._column_styles = 0, []
        else:
            self._note_style(tag, attributes)

    def _note_style(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif attributes.get("style:text-line-through-style", "none") != "none":
            self._striking_styles.add(self._style)
        elif tag == "table:table-column":
            times = min(_count(attributes, "table:number-columns-repeated"), limits.MAX_COLUMNS)
            self._column_styles += [attributes.get("table:default-cell-style-name", "")] * times
            del self._column_styles[limits.MAX_COLUMNS :]
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self._hiding_styles.add(self._style)
        elif tag == "table:null-date":
            self._dates_from_1904 = attributes.get("table:date-value", "").startswith("1904")

    def text(self, text: str) -> None:
        if self._in_paragraph and not self._skipped_depth:
            self._paragraphs[-1] += text

    def end(self, tag: str) -> None:
        if self._skipped_depth:
            self._skipped_depth -= 1
        elif tag == "text:p":
            self._in_paragraph = False
        elif tag in _CELLS:
            self._end_cell(covered=tag == _CELLS[1])
        elif tag == "table:table-row":
            self._sheet.repeat_row(self._row, self._row_repeats)
            self._row += self._row_repeats
        elif tag == "table:table":
            self.grids.append(self._sheet.finish())

    def _end_cell(self, *, covered: bool) -> None:
        cell = self._cell
        repeats = _count(cell, "table:number-columns-repeated")
        if not covered:
            value = _value(cell, self._paragraphs)
            self._sheet.put(self._row, self._column, value, repeats)
            for column in range(self._column, self._column + repeats) if value != "" else ():
                name = cell.get("table:style-name") or "".join(
                    self._column_styles[column : column + 1]
                )
                style = CellStyle(_format(cell, self._paragraphs), name in self._striking_styles)
                if any(style):
                    self._sheet.style(self._row, column, style)
            height = _count(cell, "table:number-rows-spanned")
            width = _count(cell, "table:number-columns-spanned")
            self._sheet.merge(self._row, self._column, height, width)
        self._column += repeats


def _count(attributes: dict[str, str], name: str) -> int:
    return max(1, int(attributes[name])) if name in attributes else 1


def _format(cell: dict[str, str], paragraphs: list[str]) -> NumberFormat | None:
    """As far as the cell's type and the text that it shows give it away."""
    kind, shown = cell.get("office:value-type"), "".join(paragraphs).replace('"', "")
    if kind == "percentage":
        return NumberFormat(percent=True)
    if kind == "currency" and (code := cell.get("office:currency")):
        return NumberFormat(code)
    if kind not in ("float", "currency") or shown == (value := cell.get("office:value", "")):
        return None
    if re.sub(r"\D", "", shown).lstrip("0") == value and not re.search(r"\d[.,'\s]\d", shown):
        digits = "0" if re.match(r"\D*0", shown) else "#"
        parts = re.findall(r"\d|\D+", shown)
        return number_format("".join(digits if p.isdecimal() else f'"{p}"' for p in parts))
    return number_format('"' + _FIGURE.sub('"0.0"', shown, count=1) + '"')


def _value(cell: dict[str, str], paragraphs: list[str]) -> Cell:
    shown = "\n".join(paragraphs)
    kind, formula = cell.get("office:value-type"), cell.get("table:formula")
    if cell.get("calcext:value-type") == "error" or kind == "error":
        return error_cell(shown or "#ERROR!")
    if formula and shown.startswith(("#", "Err:")):  # Older writers do not mark errors.
        return printed_cell(shown)
    if kind in ("float", "percentage", "currency") and "office:value" in cell:
        return float(cell["office:value"])
    if kind == "date":
        return iso_date(cell.get("office:date-value", shown))
    if kind == "time":
        return iso_duration(cell.get("office:time-value", shown))
    if kind == "boolean":
        return cell.get("office:boolean-value") == "true"
    if formula and not paragraphs and kind != "string":
        return uncalculated_cell(formula.partition("=")[2])
    return cell.get("office:string-value") or shown
