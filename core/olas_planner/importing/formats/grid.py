"""A sheet's cells as the file holds them, before any interpretation."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import TypeAlias

from olas_planner.workbook.document import BadCell
from olas_planner.workbook.origin import Stamp, StoredLine
from olas_planner.workbook.settings import FORMAT_VERSION

Cell: TypeAlias = str | float | int | bool | date | datetime | time | timedelta | BadCell
"""An empty cell is ``""``. Error cells and uncalculated formulas are ``BadCell``, and a number
whose format says more than its value is ``Formatted``."""


@dataclass(frozen=True)
class Grid:
    """``rows[0][0]`` is cell A1, and all rows have the same length."""

    file: str
    """The file's name, without its folder."""
    sheet: str
    """The file's name without its suffix, for a format that has no sheets."""
    rows: list[list[Cell]]
    merged: tuple[tuple[int, int, int, int], ...] = ()
    """(first row, first column, last row, last column), from 0; the value is in the first cell."""
    hidden: bool = False
    separator: str = ""
    """Of a CSV or TSV file, whose cells are all text or ``BadCell``."""
    dates_from_1904: bool = False
    """Date cells are already converted; this matters for dates stored as plain numbers."""
    guessed_encoding: str = ""
    """The legacy code page that a text file was read in, where the file does not say."""
    struck: frozenset[tuple[int, int]] = frozenset()
    """(row, column) of the cells that have a line through them."""
    strays: Mapping[tuple[int, int], Cell] = field(default_factory=dict)
    """The few cells far from all others, by (row, column). They are not in ``rows``."""
    indents: Mapping[tuple[int, int], int] = field(default_factory=dict)
    """Of the indented cells, by (row, column): in steps, or in a text file in spaces."""
    stamp: Stamp | None = None
    """Of its file, from just before it was read."""
    stored_plan: tuple[StoredLine, ...] = ()
    """The one that its file holds."""
    other_files: tuple[tuple[str, str], ...] = ()
    """(our sheet, file) of the data from elsewhere that its file's results rest on."""
    format_version: int = FORMAT_VERSION
    """As its file states. Sheets, columns and settings that came later are the user's own."""
