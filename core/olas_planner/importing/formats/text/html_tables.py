"""Tables in web pages and web archives (MHTML), which reporting tools often name .xls."""

from __future__ import annotations

import email
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from html.parser import HTMLParser

from olas_planner.importing.formats.bad_cells import printed_cell
from olas_planner.importing.formats.file_reader import SAVE_AS_XLSX, Reading
from olas_planner.importing.formats.grid import Grid
from olas_planner.importing.formats.sheet_builder import SheetBuilder
from olas_planner.importing.formats.text.decoding import decode

_WHITE_SPACE = re.compile(r"[ \t\r\n\f]+")
_UNSEEN = ("script", "style", "comment")
_WIDEST_CELL = 1000  # As in browsers.


def read_html(reading: Reading, chunks: Iterable[str]) -> list[Grid]:
    """One grid per table with any text; a lone one is named after the file."""
    parser = _TableParser(reading)
    for chunk in chunks:
        parser.feed(chunk)
    parser.close()
    if parser.open_tables and not parser.saw_end:
        raise reading.damaged()
    while parser.open_tables:
        parser.handle_endtag("table")
    if not parser.grids:
        raise reading.refusal("The file is a web page with no table in it.", SAVE_AS_XLSX)
    if len(parser.grids) == 1:
        return parser.grids
    return [replace(grid, sheet=f"Table {n}") for n, grid in enumerate(parser.grids, 1)]


def pages_of_archive(reading: Reading, data: bytes) -> str:
    """The pages of a web archive, one after the other."""
    pages = []
    for part in reading.wait_for(partial(email.message_from_bytes, data)).walk():
        page = part.get_payload(decode=True)
        if part.get_content_type() == "text/html" and isinstance(page, bytes):
            pages.append(decode(reading, page, part.get_content_charset(""))[0])
    return "".join(pages)


@dataclass
class _Table:
    sheet: SheetBuilder
    row: int = -1
    column: int = 0
    in_row: bool = False
    cell_width: int = 1
    text: list[str] | None = None
    """Of the open cell, if there is one."""
    taken_until: dict[int, int] = field(default_factory=dict)
    """By column, the first row that no cell from above reaches down into."""

    def open_row(self) -> None:
        self.close_cell()
        self.row, self.column, self.in_row = self.row + 1, 0, True

    def open_cell(self, height: int, width: int) -> None:
        self.close_cell()
        if not self.in_row:
            self.open_row()
        while self.taken_until.get(self.column, 0) > self.row:
            self.column += 1
        if height > 1:
            columns = range(self.column, self.column + width)
            self.taken_until |= dict.fromkeys(columns, self.row + height)
        self.sheet.merge(self.row, self.column, height, width)
        self.cell_width, self.text = width, []

    def close_cell(self) -> None:
        if self.text is not None:
            text = _WHITE_SPACE.sub(" ", "".join(self.text)).strip()
            self.sheet.put(self.row, self.column, printed_cell(text))
            self.column, self.text = self.column + self.cell_width, None


class _TableParser(HTMLParser):
    def __init__(self, reading: Reading) -> None:
        super().__init__()
        self.grids: list[Grid] = []
        self.open_tables: list[_Table] = []
        self.saw_end = False
        self._reading = reading
        self._unseen = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _UNSEEN:
            self._unseen = True
        elif tag == "table":
            sheet = SheetBuilder(self._reading, self._reading.path.stem)
            self.open_tables.append(_Table(sheet))
        elif not self.open_tables:
            return
        elif tag in ("td", "th"):
            spans = dict(attrs)
            width = min(_span(spans.get("colspan")), _WIDEST_CELL)
            self.open_tables[-1].open_cell(_span(spans.get("rowspan")), width)
        elif tag == "tr":
            self.open_tables[-1].open_row()
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        self._unseen &= tag not in _UNSEEN
        self.saw_end |= tag in ("body", "html")
        if not self.open_tables or tag not in ("td", "th", "tr", "table"):
            return
        table = self.open_tables[-1]
        table.close_cell()
        table.in_row &= tag != "tr"
        if tag == "table" and (grid := self.open_tables.pop().sheet.finish()).rows:
            self.grids.append(grid)

    def handle_data(self, data: str) -> None:
        text = self.open_tables[-1].text if self.open_tables else None
        if text is not None and not self._unseen:
            text.append(data)


def _span(text: str | None) -> int:
    return max(1, int(text)) if text and text.strip().isdecimal() else 1
