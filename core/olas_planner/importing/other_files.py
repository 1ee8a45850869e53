"""The other files that a workbook's saved results rest on, so that none is left out unnoticed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from olas_planner.base.faults import Fault
from olas_planner.base.table import Field, Table
from olas_planner.importing.formats.grid import Grid
from olas_planner.importing.stored_plan import title_of
from olas_planner.importing.values.cell_value import cell_text
from olas_planner.workbook.import_record import TableUse
from olas_planner.workbook.results import OTHER_FILES
from olas_planner.workbook.sheets import SHEETS

_NAMES = [sheet.name for sheet in SHEETS]


def other_files_tables(uses: Iterable[TableUse], workbook: str) -> list[Table]:
    """None where the workbook holds all of the data."""
    rows = {(use.read_as, use.file): None for use in uses if use.file != workbook}
    table = Table(
        OTHER_FILES,
        (Field("Read as", key=True), Field("File", key=True)),
        tuple(row for row in rows if row[0] in _NAMES),
        note="These results also rest on data that is not in this workbook. Open these files "
        "with it, or newer ones.",
    )
    return [table] if table.rows else []


def listed_files(grids: Iterable[Grid]) -> tuple[tuple[str, str], ...]:
    """(our sheet, the file that it was read from)."""
    rows = (row[:2] for grid in grids if title_of(grid) == OTHER_FILES for row in grid.rows)
    texts = ([*map(cell_text, row), "", ""] for row in rows)
    return tuple((name, file) for name, file, *_ in texts if name in _NAMES and file)


def absent_files(grids: Iterable[Grid], uses: Sequence[TableUse]) -> Iterator[Fault]:
    """A file of any name will do, since each week's export has another."""
    for workbook, listed in {grid.file: grid.other_files for grid in grids}.items():
        given = {use.read_as for use in uses if use.file != workbook}
        for name, file in (each for each in listed if each[0] not in given):
            yield Fault(
                f"The saved results also took {name} from {file}, which is left out now.",
                "Open that file, or a newer one, together with this workbook. If you no longer "
                "need it, save new results.",
                file=workbook,
                sheet=OTHER_FILES,
                severity="warning",
            )
