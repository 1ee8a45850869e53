"""A grid put together cell by cell, which spends no memory on blanks until it has to."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache

from olas_planner.importing.formats import limits
from olas_planner.importing.formats.cell_styles import CellStyle, formatted
from olas_planner.importing.formats.file_reader import Reading
from olas_planner.importing.formats.grid import Cell, Grid
from olas_planner.importing.formats.strays import COLUMN_GAP, ROW_GAP, reach


@dataclass
class SheetBuilder:
    reading: Reading
    name: str
    hidden: bool = False
    dates_from_1904: bool = False
    strays: dict[tuple[int, int], Cell] = field(default_factory=dict)
    indents: dict[tuple[int, int], int] = field(default_factory=dict)
    _rows: dict[int, list[Cell]] = field(default_factory=dict)
    _height: int = 0
    _width: int = 0
    _held: int = 0
    _merged: list[tuple[int, int, int, int]] = field(default_factory=list)
    _struck: set[tuple[int, int]] = field(default_factory=set)

    def __post_init__(self) -> None:
        # Equal cells share one object, which makes looking them up as quick as for plain numbers.
        self._formatted = lru_cache(maxsize=1 << 16)(formatted)

    def put(self, row: int, column: int, cell: Cell, across: int = 1) -> None:
        """Set a cell, and ``across - 1`` more to its right."""
        if cell == "":
            return
        if row < 0 or column < 0:
            raise self.reading.damaged()
        cells = self._rows.setdefault(row, [])
        self._reach(row + 1, column + across, max(column + across - len(cells), 0))
        cells += [""] * (column - len(cells))
        cells[column : column + across] = [cell] * across

    def put_row(self, row: int, cells: list[Cell]) -> None:
        """Take over a whole row, less the blanks at its end."""
        if len(cells) > COLUMN_GAP and cells[COLUMN_GAP:].count("") == len(cells) - COLUMN_GAP:
            del cells[COLUMN_GAP:]
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            self._reach(row + 1, len(cells), len(cells))
            self._rows[row] = cells

    def style(self, row: int, column: int, style: CellStyle) -> None:
        """Give a cell that has been put its style."""
        cells = self._rows.get(row, [])
        if column < len(cells) and (cell := cells[column]) != "":
            if style.number_format and type(cell) in (float, int):
                cells[column] = self._formatted(cell, style.number_format)
            if style.struck:
                self._struck.add((row, column))
            if style.indent:
                self.indents[row, column] = style.indent

    def repeat_row(self, row: int, times: int) -> None:
        """Make a row stand ``times`` times in all; a blank row needs nothing."""
        if times > 1 and (cells := self._rows.get(row)):
            self._reach(row + times, len(cells), (times - 1) * len(cells))
            self._rows.update((copy, cells.copy()) for copy in range(row + 1, row + times))

    def merge(self, row: int, column: int, height: int, width: int) -> None:
        if height > 1 or width > 1:
            self._merged.append((row, column, row + height - 1, column + width - 1))

    def _reach(self, height: int, width: int, more: int) -> None:
        if height > self._height:
            self._height = height
        if width > self._width:
            self._width = width
        self._held += more
        if height > limits.MAX_ROWS or width > limits.MAX_COLUMNS or self._held > limits.MAX_CELLS:
            self.reading.check_extent(self.name, self._height, self._width)

    def finish(self) -> Grid:
        """Stray cells are set apart, and merged ranges are cut back to the filled area."""
        if self._height > len(self._rows) + ROW_GAP or self._width > COLUMN_GAP:
            self._set_strays_apart()
        height, width = self._height, self._width
        self.reading.admit_sheet(self.name, height, width)
        rows = [self._rows.get(row) or [] for row in range(height)]
        for cells in rows:
            if len(cells) < width:
                cells += [""] * (width - len(cells))
        merged = tuple(
            (top, left, min(bottom, height - 1), min(right, width - 1))
            for top, left, bottom, right in self._merged
            if top < height and left < width
        )
        return Grid(
            self.reading.path.name,
            self.name,
            rows,
            merged,
            self.hidden,
            dates_from_1904=self.dates_from_1904,
            struck=frozenset(self._struck),
            indents=self.indents,
            strays=dict(sorted(self.strays.items())),
        )

    def _set_strays_apart(self) -> None:
        by_row = {row: len(cells) - cells.count("") for row, cells in self._rows.items()}
        height, width = reach(by_row, ROW_GAP), self._width
        # Many long rows are a wide table, and counting its cells by column would take long.
        if 0 < sum(len(cells) == width for cells in self._rows.values()) <= COLUMN_GAP:
            filled = (c for cells in self._rows.values() for c, x in enumerate(cells) if x != "")
            width = reach(Counter(filled), COLUMN_GAP)
        for row, cells in list(self._rows.items()):
            if len(cells) > (kept := width if row < height else 0):
                far = enumerate(cells[kept:], kept)
                self.strays |= {(row, column): cell for column, cell in far if cell != ""}
                del cells[kept:]
                while cells and cells[-1] == "":
                    cells.pop()
        self._height = 1 + max((row for row, cells in self._rows.items() if cells), default=-1)
        self._width = max(map(len, self._rows.values()), default=0)
