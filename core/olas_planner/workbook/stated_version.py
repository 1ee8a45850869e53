"""The format version that a file states, which decides how its sheets are read."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from olas_planner.base.spelling import fold
from olas_planner.workbook.column import Name
from olas_planner.workbook.settings import FORMAT_VERSION

_ROWS, _COLUMNS = 200, 30
_ONE = ("1", "1.0", "1,0", "1.00", "1,00")


def stated_version(sheets: Iterable[Sequence[Sequence[object]]]) -> int:
    """1 if some row sets Format version to 1, else the current one. Each sheet is its rows."""
    key = fold(Name.FORMAT_VERSION)
    for rows in sheets:
        for row in rows[:_ROWS]:
            cells = row[:_COLUMNS]
            texts = (cell for cell in cells if isinstance(cell, str) and "version" in cell.lower())
            if key in map(fold, texts) and any(str(cell).strip() in _ONE for cell in cells):
                return 1
    return FORMAT_VERSION
