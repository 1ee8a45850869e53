"""A table on its way from cells to rows: held by column, so each distinct cell is read once."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from olas_planner.base.faults import Fault
from olas_planner.importing.formats.grid import Cell
from olas_planner.importing.tables.layout import Layout
from olas_planner.workbook.column import Sheet
from olas_planner.workbook.document import Value

T = TypeVar("T")


@dataclass(eq=False)
class Columnar:
    layout: Layout
    sheet: Sheet
    lines: list[int]
    """Each row's line in the user's sheet."""
    values: dict[str, list[Value]] = field(default_factory=dict)
    """By our column's name."""
    origins: dict[str, int] = field(default_factory=dict)
    """The column in the user's sheet, by our column's name."""
    extras: dict[str, tuple[int, list[Value]]] = field(default_factory=dict)
    """The user's own columns by header, each with its place in the sheet."""
    spread_from: list[int] | None = None
    """Of a wide distribution: each row's column in the user's sheet."""
    stored_as_text: dict[str, set[str]] = field(default_factory=dict)
    """Of each column of names: those that a spreadsheet cannot have made into numbers."""

    served: dict[int, str] = field(default_factory=dict)
    """What some of the user's own columns were used for, by their place in the sheet."""

    def column(self, name: str) -> list[Value]:
        """Blank where the table lacks it."""
        return self.values.get(name) or [None] * len(self.lines)

    def note(self, row: int, name: str, cause: str, remedy: str) -> Fault:
        """A warning at a row, or at the header for row -1."""
        block = self.layout.block
        line = self.lines[row] if row >= 0 else block.header
        return block.fault(line, self.origins.get(name, 0), cause, remedy, warning=True)

    def keep(self, rows: Sequence[int]) -> None:
        self.lines = [self.lines[row] for row in rows]
        self.values = {name: [each[row] for row in rows] for name, each in self.values.items()}
        self.spread_from = self.spread_from and [self.spread_from[row] for row in rows]
        self.extras = {h: (c, [each[row] for row in rows]) for h, (c, each) in self.extras.items()}


def map_distinct(read: Callable[[Cell], T], cells: Sequence[Cell]) -> list[T]:
    found = {cell: read(cell) for cell in set(cells)}
    return list(map(found.__getitem__, cells))
