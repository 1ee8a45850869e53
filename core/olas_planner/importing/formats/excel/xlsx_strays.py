"""Moving an xlsx sheet's stray cells up to the others, before calamine fills the space between."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable
from io import BytesIO
from typing import NamedTuple
from zipfile import ZipFile, ZipInfo

from olas_planner.base.faults import cell_name
from olas_planner.importing.formats.excel.survey import Survey
from olas_planner.importing.formats.excel.xlsx_survey import column_number, whole_elements
from olas_planner.importing.formats.strays import COLUMN_GAP, ROW_GAP, reach

_PLACES = re.compile(rb'<c r="([A-Z]++)(\d++)"[^>]*+(?<!/)>(?!</c>)')
_CELL = re.compile(rb'<c r="([A-Z]++)(\d++)"([^>]*+(?<!/)>(?!</c>).*?</c>)', re.DOTALL)
_PLACELESS = re.compile(rb'<c(?! r="[A-Z]+\d+")[\s>/]')
_DIMENSION = re.compile(rb"<dimension [^>]*/>")


class Gathered(NamedTuple):
    workbook: BytesIO
    rows: int
    """Of the sheet without them. They stand in the next row, from its first column on."""
    columns: int
    places: list[tuple[int, int]]
    """Where each of them stood."""


def gather_strays(
    archive: ZipFile, part: ZipInfo, survey: Survey, chunks: Callable[[], Iterable[bytes]]
) -> Gathered | None:
    """A copy of the workbook in memory. None if the sheet has no stray cells."""
    if survey.rows * survey.columns < 4 * survey.cells + ROW_GAP:
        return None
    rows: Counter[bytes] = Counter()
    columns: Counter[bytes] = Counter()
    for xml in whole_elements(chunks(), b"row"):
        if _PLACELESS.search(xml):
            return None
        found = _PLACES.findall(xml)
        rows.update(row for _, row in found)
        columns.update(letters for letters, _ in found)
    height = reach({int(row) - 1: count for row, count in rows.items()}, ROW_GAP)
    width = reach({column_number(each): count for each, count in columns.items()}, COLUMN_GAP)
    far = [
        *(rb'<c r="[A-Z]+%b"' % row for row in rows if int(row) > height),
        *(rb'<c r="%b\d' % letters for letters in columns if column_number(letters) >= width),
    ]
    if not far:
        return None
    places: list[tuple[int, int]] = []
    moved: list[bytes] = []

    def take(cell: re.Match[bytes]) -> bytes:
        row, column = int(cell[2]) - 1, column_number(cell[1])
        if row < height and column < width:
            return cell[0]
        moved.append(b'<c r="%b"%b' % (cell_name(height, len(places)).encode(), cell[3]))
        places.append((row, column))
        return b""

    copy, has_stray = BytesIO(), re.compile(b"|".join(far)).search
    with ZipFile(copy, "w") as new:
        for other in archive.infolist():
            if other is not part and other.filename.endswith((".xml", ".rels")):
                new.writestr(other.filename, archive.read(other))
        with new.open(part.filename, "w") as sheet:
            for xml in whole_elements(chunks(), b"row"):
                xml = _CELL.sub(take, xml) if has_stray(xml) else xml
                last = b'<row r="%d">%b</row></sheetData>' % (height + 1, b"".join(moved))
                sheet.write(_DIMENSION.sub(b"", xml).replace(b"</sheetData>", last))
    return Gathered(copy, height, width, places)
