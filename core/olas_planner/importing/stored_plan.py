"""The result sheets in a workbook, and the plan that they hold."""

from __future__ import annotations

from collections.abc import Iterable

from olas_core.distribution import LONGEST_LEAD_TIME
from olas_planner.importing.formats.grid import Cell, Grid
from olas_planner.importing.values.cell_value import cell_text
from olas_planner.workbook.column import Name
from olas_planner.workbook.origin import StoredLine
from olas_planner.workbook.results import CHANCE, LANDED_COST, PLANNED, POLICIES, bare, result_title

_TOP_ROWS = 30


def title_of(grid: Grid) -> str | None:
    """None unless the program derived this sheet."""
    return result_title([[cell_text(cell) for cell in row[:5]] for row in grid.rows[:6]])


def stored_plan(grids: Iterable[Grid]) -> tuple[StoredLine, ...]:
    sheets = [grid for grid in grids if title_of(grid) == POLICIES]
    for grid in sorted(sheets, key=lambda grid: grid.sheet != POLICIES)[:1]:
        for line, row in enumerate(grid.rows[:_TOP_ROWS]):
            if {Name.COMPONENT, Name.SUPPLIER, PLANNED} <= {bare(cell_text(cell)) for cell in row}:
                headers = [bare(cell_text(cell)) for cell in reversed(row)]
                rows = (
                    dict(zip(headers, each[::-1], strict=True)) for each in grid.rows[line + 1 :]
                )
                return tuple(filter(None, map(_line, rows)))
    return ()


def _line(cells: dict[str, Cell]) -> StoredLine | None:
    def number(*names: str) -> float | None:
        return next((float(c) for n in names if isinstance(c := cells.get(n), int | float)), None)

    names = [cell_text(cells.get(name)) for name in (Name.COMPONENT, Name.SUPPLIER, Name.POLICY)]
    if (planned := number(PLANNED)) is None or not 0 <= planned <= LONGEST_LEAD_TIME:
        return None
    price, chance = number(LANDED_COST, Name.PRICE), number(CHANCE)
    return StoredLine(names[0], names[1], names[2], round(planned), price, chance)
