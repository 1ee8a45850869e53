"""Excel's zipped workbooks: xlsx, xlsm, strict xlsx and xlsb.

Calamine reads the values. It gives errors and uncalculated formulas as blanks, and ends the process
if a sheet or its texts do not fit in memory, so both are surveyed first.
"""

from __future__ import annotations

import posixpath
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, TypeAlias, cast
from zipfile import ZipFile, ZipInfo

from defusedxml import ElementTree
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from olas_planner.importing.formats.excel.styles import xlsb_styles, xlsx_styles
from olas_planner.importing.formats.excel.survey import Survey
from olas_planner.importing.formats.excel.xlsb_survey import (
    outline_xlsb,
    survey_xlsb_sheet,
    xlsb_text_sizes,
)
from olas_planner.importing.formats.excel.xlsx_strays import Gathered, gather_strays
from olas_planner.importing.formats.excel.xlsx_survey import survey_xlsx_sheet, xlsx_text_sizes
from olas_planner.importing.formats.file_reader import Reading
from olas_planner.importing.formats.grid import Cell, Grid
from olas_planner.importing.formats.sheet_builder import SheetBuilder

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin"}
_TEXTS = "xl/sharedstrings."
_BYTES_PER_CELL = 32
_BYTES_PER_TEXT = 64

_Surveyor: TypeAlias = Callable[[Reading, Survey, Iterable[bytes]], None]


def read_ooxml(reading: Reading, archive: ZipFile) -> list[Grid]:
    parts = {part.filename.replace("\\", "/").lower(): part for part in archive.infolist()}
    surveyor: _Surveyor
    if "xl/workbook.xml" in parts:
        links = "xl/_rels/workbook.xml.rels"
        outline = ElementTree.fromstring(archive.read(parts["xl/workbook.xml"]))
        sheet_ids = _sheet_ids(outline)
        dates_from_1904 = _is_set(outline, "workbookPr", "date1904")
        pending = _is_set(outline, "calcPr", "fullCalcOnLoad")
        surveyor = partial(survey_xlsx_sheet, awaits_calculation=pending)
        text_sizes = _text_sizes(reading, archive, parts.get(_TEXTS + "xml"), xlsx_text_sizes)
        styles = xlsx_styles(archive.read(part)) if (part := parts.get("xl/styles.xml")) else {}
    else:
        links = "xl/_rels/workbook.bin.rels"
        sheet_ids, dates_from_1904 = outline_xlsb(archive.read(parts["xl/workbook.bin"]))
        surveyor = survey_xlsb_sheet
        text_sizes = _text_sizes(reading, archive, parts.get(_TEXTS + "bin"), xlsb_text_sizes)
        styles = xlsb_styles(archive.read(part)) if (part := parts.get("xl/styles.bin")) else {}
    targets = {
        link.attrib["Id"]: posixpath.normpath(posixpath.join("/xl", link.attrib["Target"]))
        for link in ElementTree.fromstring(archive.read(parts[links]))
    }

    def part_of(name: str) -> ZipInfo:
        # Some writers give the path from the root without its leading slash.
        return parts[targets[sheet_ids[name]].lower().replace("/xl/xl/", "/xl/").lstrip("/")]

    _try_memory(reading.path.stat().st_size + sum(text_sizes) + _BYTES_PER_TEXT * len(text_sizes))
    workbook = reading.wait_for(partial(_open_by_content, reading))
    sheets = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    total = sum(part_of(sheet.name).file_size for sheet in sheets)
    grids = []
    for sheet in sheets:
        part = part_of(sheet.name)
        reading.begin_stage(0.45 * part.file_size / total)
        survey = Survey(sheet.name, text_sizes, styles)
        chunks = partial(_chunks, reading, archive, part)
        surveyor(reading, survey, chunks())
        gathered = gather_strays(archive, part, survey, chunks)
        reading.begin_stage(0.5 * part.file_size / total)
        hidden = sheet.visible != SheetVisibleEnum.Visible
        builder = SheetBuilder(reading, sheet.name, hidden, dates_from_1904)
        _fill(builder, _values(reading, workbook, part, survey, gathered), survey, gathered)
        grids.append(builder.finish())
    return grids


def _chunks(reading: Reading, archive: ZipFile, part: ZipInfo) -> Iterator[bytes]:
    with archive.open(part) as stream:
        yield from reading.chunks(stream, part.file_size)


def _values(
    reading: Reading,
    workbook: CalamineWorkbook,
    part: ZipInfo,
    survey: Survey,
    gathered: Gathered | None,
) -> CalamineSheet:
    extent = gathered or survey
    reading.check_extent(survey.name, extent.rows, extent.columns)
    reading.admit_unpacked(survey.text_bytes)
    cell_bytes = _BYTES_PER_CELL * extent.rows * extent.columns
    _try_memory(cell_bytes + 2 * (part.file_size + survey.text_bytes))
    if gathered:
        gathered.workbook.seek(0)
        workbook = reading.wait_for(partial(CalamineWorkbook.from_filelike, gathered.workbook))
    return reading.wait_for(partial(workbook.get_sheet_by_name, survey.name))


def _text_sizes(
    reading: Reading,
    archive: ZipFile,
    part: ZipInfo | None,
    measure: Callable[[Iterable[bytes]], Iterator[int]],
) -> Sequence[int]:
    if part is None:
        return ()
    reading.begin_stage(0.05)
    return array("I", measure(_chunks(reading, archive, part)))


def _try_memory(size: int) -> None:
    """Asking for it first, untouched, gets a MemoryError where calamine would abort."""
    bytes(size)


def _open_by_content(reading: Reading) -> CalamineWorkbook:
    """Given a path, calamine would believe its suffix and keep the file locked on Windows."""
    with reading.path.open("rb") as stream:
        return CalamineWorkbook.from_filelike(stream)


def _sheet_ids(outline: Element) -> dict[str, str]:
    return {
        sheet.attrib["name"]: value
        for sheet in outline.iterfind("{*}sheets/{*}sheet")
        for key, value in sheet.attrib.items()
        if key.endswith("}id")
    }


def _is_set(outline: Element, tag: str, attribute: str) -> bool:
    return any(found.get(attribute) in ("1", "true") for found in outline.iterfind("{*}" + tag))


def _fill(
    builder: SheetBuilder, values: CalamineSheet, survey: Survey, gathered: Gathered | None
) -> None:
    if values.start is not None and values.end is not None:
        # Row by row, since converting all at once holds the GIL. These rows begin at the top of
        # the sheet, but at its first filled column.
        margin: list[Cell] = [""] * values.start[1]
        between_reports = 1 + 20_000 // values.width
        for row, cells in enumerate(cast("Iterable[list[Cell]]", values.iter_rows())):
            cells = margin + cells[: values.width]
            if gathered and row == gathered.rows:
                builder.strays |= zip(gathered.places, cells, strict=False)
            else:
                builder.put_row(row, cells)
            if row % between_reports == 0:
                builder.reading.report(row / (values.end[0] + 1))
    for (row, column), cell in survey.bad_cells.items():
        if (row, column) in builder.strays:
            builder.strays[row, column] = cell
        else:
            builder.put(row, column, cell)
    for row, column, number in survey.styled:
        builder.style(row, column, survey.styles[number])
    for top, left, bottom, right in survey.merged:
        builder.merge(top, left, bottom - top + 1, right - left + 1)
