"""A grid put together cell by cell, which spends no memory on blanks until it has to."""

from __future__ import annotations

from dataclasses import dataclass, field

from olas_planner.importing.formats.file_reader import Reading
from olas_planner.importing.formats.grid import Cell, Grid


@dataclass
class SheetBuilder:
    reading: Reading
    name: str
    hidden: bool = False
    dates_from_1904: bool = False
    _rows: list[list[Cell]] = field(default_factory=list)
    _width: int = 0
    _merged: list[tuple[int, int, int, int]] = field(default_factory=list)

    def put(self, row: int, column: int, cell: Cell, across: int = 1) -> None:
        """Set a cell, and ``across - 1`` more to its right."""
        if cell == "":
            return
        if row < 0 or column < 0:
            raise self.reading.damaged()
        self._reach(row + 1, column + across)
        cells = self._rows[row]
        if len(cells) < column:
            cells += [""] * (column - len(cells))
        cells[column : column + across] = [cell] * across

    def repeat_row(self, row: int, times: int) -> None:
        """Make the last row filled stand ``times`` times in all; a blank row needs nothing."""
        if times > 1 and row == len(self._rows) - 1:
            self._reach(row + times, self._width)
            for copy in self._rows[row + 1 :]:
                copy += self._rows[row]

    def merge(self, row: int, column: int, height: int, width: int) -> None:
        if height > 1 or width > 1:
            self._merged.append((row, column, row + height - 1, column + width - 1))

    def _reach(self, height: int, width: int) -> None:
        if height > len(self._rows) or width > self._width:
            self._width = max(width, self._width)
            self.reading.check_extent(self.name, max(height, len(self._rows)), self._width)
            self._rows += ([] for _ in range(height - len(self._rows)))

    def finish(self) -> Grid:
        """Merged ranges are cut back to the filled area."""
        height, width = len(self._rows), self._width
        self.reading.admit_sheet(self.name, height, width)
        for cells in self._rows:
            cells += [""] * (width - len(cells))
        merged = tuple(
            (top, left, min(bottom, height - 1), min(right, width - 1))
            for top, left, bottom, right in self._merged
            if top < height and left < width
        )
        return Grid(
            self.reading.path.name,
            self.name,
            self._rows,
            merged,
            self.hidden,
            dates_from_1904=self.dates_from_1904,
        )

    def put_row(self, row: int, cells: list[Cell]) -> None:
        """Take over a whole row, less the blanks at its end."""
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            self._reach(row + 1, len(cells))
            self._rows[row] = cells
