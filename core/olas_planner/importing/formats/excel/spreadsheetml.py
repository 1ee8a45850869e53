"""The XML spreadsheets of Excel 2003, which many ERP systems still export under the name .xls."""

from __future__ import annotations

from collections.abc import Iterable

from olas_planner.importing.formats.bad_cells import error_cell, uncalculated_cell
from olas_planner.importing.formats.cell_styles import cell_style
from olas_planner.importing.formats.file_reader import Reading
from olas_planner.importing.formats.grid import Cell, Grid
from olas_planner.importing.formats.moments import iso_date
from olas_planner.importing.formats.sheet_builder import SheetBuilder
from olas_planner.importing.formats.xml_events import stream_xml

_NAMED_FORMATS = {
    "Percent": "0%",
    "Euro Currency": "€0.00",
    **dict.fromkeys(("Currency", "General Number"), ""),
}


def read_spreadsheetml(reading: Reading, chunks: Iterable[str]) -> list[Grid]:
    reader = _SpreadsheetReader(reading)
    stream_xml(chunks, reader)
    return reader.grids


class _SpreadsheetReader:
    def __init__(self, reading: Reading) -> None:
        self.grids: list[Grid] = []
        self._reading = reading
        self._sheet = SheetBuilder(reading, "")
        self._dates_from_1904 = False
        self._row = self._column = self._row_span = 0
        self._cell: dict[str, str] = {}
        self._kind = self._text = self._style = ""
        self._patterns: dict[str, str] = {}
        self._struck: set[str] = set()
        self._collecting = self._in_comment = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = _local(tag)
        attributes = {_local(name): value for name, value in attributes.items()}
        if tag == "Cell":
            self._cell, self._kind, self._text = attributes, "", ""
            self._column = int(attributes.get("Index", self._column + 1)) - 1
        elif tag == "Data" and not self._in_comment:
            self._kind, self._collecting = attributes.get("Type", "String"), True
        elif tag == "Row":
            self._row, self._column = int(attributes.get("Index", self._row + 1)) - 1, 0
            self._row_span = int(attributes.get("Span", 0))
        elif tag == "Comment":
            self._in_comment = True
        elif tag == "Style":
            self._style = attributes.get("ID", "")
        elif tag == "NumberFormat":
            pattern = attributes.get("Format", "")
            self._patterns[self._style] = _NAMED_FORMATS.get(pattern, pattern)
        elif tag == "Font" and attributes.get("StrikeThrough") == "1":
            self._struck.add(self._style)
        elif tag == "Visible":
            self._text, self._collecting = "", True
        elif tag == "Date1904":
            self._dates_from_1904 = True
        elif tag == "Worksheet":
            name = attributes.get("Name", f"Sheet{len(self.grids) + 1}")
            self._sheet = SheetBuilder(self._reading, name, dates_from_1904=self._dates_from_1904)
            self._row = 0

    def text(self, text: str) -> None:
        if self._collecting:
            self._text += text

    def end(self, tag: str) -> None:
        tag = _local(tag)
        if tag == "Data":
            self._collecting = False
        elif tag == "Cell":
            height, width = (1 + int(self._cell.get(f"Merge{to}", 0)) for to in ("Down", "Across"))
            self._sheet.put(self._row, self._column, self._value())
            name = self._cell.get("StyleID", "")
            if style := cell_style(self._patterns.get(name, ""), name in self._struck):
                self._sheet.style(self._row, self._column, style)
            self._sheet.merge(self._row, self._column, height, width)
            self._column += width
        elif tag == "Row":
            self._row += 1 + self._row_span
        elif tag == "Comment":
            self._in_comment = False
        elif tag == "Visible":
            self._sheet.hidden, self._collecting = "Hidden" in self._text, False
        elif tag == "Worksheet":
            self.grids.append(self._sheet.finish())

    def _value(self) -> Cell:
        text = self._text
        if "Formula" in self._cell and not text and self._kind != "String":
            return uncalculated_cell(self._cell["Formula"])
        if self._kind == "Number":
            try:
                return float(text)
            except ValueError:
                return text
        if self._kind == "DateTime":
            return iso_date(text)
        if self._kind == "Boolean":
            return text == "1"
        return error_cell(text) if self._kind == "Error" else text


def _local(name: str) -> str:
    return name.rpartition(":")[2]
