"""A few cells far below or beside all others, which would blow a sheet up to millions of blanks."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise

ROW_GAP, COLUMN_GAP = 1000, 100
"""So many blank rows or columns in one run set what follows apart."""
_MOST = 50


def reach(cells_by_line: Mapping[int, int], gap: int) -> int:
    """How many rows or columns hold all but the stray cells, given how many cells each has."""
    lines = sorted(cells_by_line)
    total = beyond = sum(cells_by_line.values())
    for line, following in pairwise(lines):
        beyond -= cells_by_line[line]
        if following - line > gap and beyond <= _MOST and 2 * beyond < total:
            return line + 1
    return lines[-1] + 1 if lines else 0
