"""A workbook under construction: sheets laid out by openpyxl, table bodies streamed in."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from io import BytesIO
from itertools import count
from pathlib import Path
from typing import IO, Any, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from lxml import etree
from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.packaging.custom import StringProperty
from openpyxl.styles.stylesheet import write_stylesheet
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter
from openpyxl.xml.constants import ARC_STYLE
from openpyxl.xml.functions import tostring

from olas_core.watch import Watch
from olas_planner.base.atomic import SaveError, replacing
from olas_planner.base.seal import SEAL_PART, Purpose, check_replaceable, seal_text
from olas_planner.export.xlsx.cells import (
    MOST_COLUMNS,
    MOST_ROWS,
    StyledRow,
    from_1904,
    row_xml,
    shortened,
)
from olas_planner.export.xlsx.look import Look
from olas_planner.workbook.sheets import sheets_in

_LONGEST_NAME = 31
_ILLEGAL_IN_NAME = re.compile(r"[\\/?*:\[\]\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_CELLS_PER_REPORT = 5000
_NO_SEAL = "not yet sealed"
_FONT_ORDER = ("b", "sz", "color", "name", "family", "scheme")


class _Body(NamedTuple):
    rows: Iterable[StyledRow]
    lines: range
    width: int
    heights: Mapping[int, float]


class Book:
    def __init__(self, *, dates_from_1904: bool = False) -> None:
        self._workbook = Workbook()
        if dates_from_1904:
            self._workbook.epoch = CALENDAR_MAC_1904
        self._workbook.remove(self._workbook.worksheets[0])
        self._workbook.properties.creator = "OLAS Planner"
        seal = StringProperty("OLAS Planner seal", _NO_SEAL)
        self._workbook.custom_doc_props.append(seal)  # type: ignore[attr-defined]
        self._bodies: dict[Worksheet, _Body] = {}
        self._styles: dict[Look, int] = {}
        # Excel keeps the name History for itself.
        self._taken = {"history", *(sheet.name.casefold() for sheet in sheets_in(1))}

    def claim(self, wanted: str) -> str:
        """The nearest sheet name that Excel allows, and that no input or earlier claim has."""
        legal = _ILLEGAL_IN_NAME.sub(" ", wanted).strip(" '") or "Sheet"
        for number in count(1):
            suffix = f" ({number})" if number > 1 else ""
            name = shortened(legal, _LONGEST_NAME - len(suffix)) + suffix
            if name.casefold() not in self._taken:
                break
        self._taken.add(name.casefold())
        return name

    def reserve(self, names: Iterable[str]) -> None:
        """Keep ``claim`` from giving out these names."""
        self._taken.update(name.casefold() for name in names)

    def add_sheet(self, name: str, position: int | None = None) -> Worksheet:
        """``name`` is an input sheet's, or was claimed."""
        sheet: Worksheet = self._workbook.create_sheet(name, position)
        return sheet

    def style(self, look: Look) -> int:
        """The number by which a streamed cell gets this look."""
        if look not in self._styles:
            cell = Cell(self._workbook.worksheets[0], row=1, column=1)
            look.apply(cell)
            self._styles[look] = cell.style_id
        return self._styles[look]

    def stream(
        self,
        sheet: Worksheet,
        rows: Iterable[StyledRow],
        lines: range,
        width: int,
        heights: Mapping[int, float] | None = None,
    ) -> None:
        """Fill ``lines``, counted from 1 and below all of the sheet's own cells, when saving."""
        for size, most, what in (
            (lines.stop - 1, MOST_ROWS, "rows"),
            (width, MOST_COLUMNS, "columns"),
        ):
            if size > most:
                raise SaveError(
                    f"{sheet.title} has {size:,} {what}, and an Excel sheet holds only {most:,}.",
                    f"Remove the {what} that you do not need, then try again.",
                    retry=False,
                )
        if self._workbook.epoch == CALENDAR_MAC_1904:
            rows = ([(from_1904(content), style) for content, style in row] for row in rows)
        if lines and width:
            self._bodies[sheet] = _Body(rows, lines, width, heights or {})

    def save(self, path: Path, purpose: Purpose, watch: Watch) -> None:
        """Atomic; raises ``SaveError``, or ``Cancelled`` from the watch.

        It replaces only what ``check_replaceable`` allows, up to the last moment.
        """
        watch(f"Writing {path.name}", 0.0)
        check_replaceable(path, purpose)
        with replacing(path, partial(check_replaceable, path, purpose)) as file:
            self.write(file, purpose, watch)

    def write(self, file: IO[bytes], purpose: Purpose, watch: Watch) -> None:
        with self._layout() as layout, ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
            sheets = {sheet.path.lstrip("/"): sheet for sheet in self._bodies}
            total = sum(len(body.lines) * body.width for body in self._bodies.values())
            done = 0
            for name in layout.namelist():
                if name in (SEAL_PART, ARC_STYLE):
                    continue
                with archive.open(name, "w") as part:
                    if name not in sheets:
                        part.write(layout.read(name))
                        continue
                    for cells in _write_sheet(part, layout.read(name), self._bodies[sheets[name]]):
                        done += cells
                        watch(f"Writing {sheets[name].title}", done / total)
            # Only now are the styles of the streamed cells known.
            styles = tostring(write_stylesheet(self._workbook))
            archive.writestr(ARC_STYLE, _with_fonts_in_order(styles))
            sealed = layout.read(SEAL_PART).decode().replace(_NO_SEAL, seal_text(archive, purpose))
            archive.writestr(SEAL_PART, sealed)

    def _layout(self) -> ZipFile:
        """The workbook without its table bodies."""
        buffer = BytesIO()
        _InMemoryWriter(self._workbook, ZipFile(buffer, "w")).save()
        return ZipFile(buffer)


class _InMemoryWriter(ExcelWriter):
    """openpyxl puts each sheet in a temporary file, which a full disk or a crash would leave."""

    def write_worksheet(self, ws: Any) -> None:
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts, ws._drawing.images = ws._charts, ws._images
        writer = WorksheetWriter(ws, BytesIO())
        writer.write()
        ws._rels = vars(writer)["_rels"]
        self._archive.writestr(ws.path[1:], writer.read())  # type: ignore[attr-defined]
        self.manifest.append(ws)


def _with_fonts_in_order(styles: bytes) -> bytes:
    """Microsoft's schema fixes the order of a font's properties, and openpyxl has another."""
    root = etree.fromstring(styles)
    for font in root.iterfind("{*}fonts/{*}font"):
        font[:] = sorted(font, key=lambda each: _FONT_ORDER.index(etree.QName(each).localname))
    return etree.tostring(root)


def _write_sheet(part: IO[bytes], layout: bytes, body: _Body) -> Iterator[int]:
    """Write a sheet with its body, yielding the number of cells in each batch."""
    root, gap = etree.fromstring(layout), etree.ProcessingInstruction("body")
    for dimension in root.iterfind("{*}dimension"):
        dimension.set("ref", f"A1:{get_column_letter(body.width)}{body.lines[-1]}")
    next(root.iterfind("{*}sheetData")).append(gap)
    head, _, tail = etree.tostring(root, encoding="utf-8").partition(etree.tostring(gap))
    part.write(head)
    batch = []
    for line, row in zip(body.lines, body.rows, strict=True):
        batch.append(row_xml(line, row, body.heights.get(line)))
        if len(batch) * body.width >= _CELLS_PER_REPORT or line == body.lines[-1]:
            part.write("".join(batch).encode())
            yield len(batch) * body.width
            batch.clear()
    part.write(tail)
