"""What calamine does not tell about an xlsx or xlsb sheet, or tells only after using the memory."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from olas_planner.importing.formats.cell_styles import CellStyle
from olas_planner.workbook.document import BadCell


@dataclass
class Survey:
    name: str
    text_sizes: Sequence[int]
    """In bytes, of each text that the workbook stores once for all cells that show it."""
    styles: Mapping[int, CellStyle]
    """Those that say something of a value, by number."""
    text_bytes: int = 0
    """Those sizes summed over the cells: calamine gives each cell a copy."""
    rows: int = 0
    """Up to the last cell with any content; so are the columns."""
    columns: int = 0
    cells: int = 0
    """Of an xlsx sheet: about how many it stores."""
    styled: list[tuple[int, int, int]] = field(default_factory=list)
    """(row, column, number) of the cells with one of ``styles``."""
    bad_cells: dict[tuple[int, int], BadCell] = field(default_factory=dict)
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)

    def include(self, row: int, column: int) -> None:
        if row >= self.rows:
            self.rows = row + 1
        if column >= self.columns:
            self.columns = column + 1

    def include_texts(self, numbers: Iterable[int]) -> None:
        with suppress(IndexError):  # Whether that is damage is for calamine to say.
            self.text_bytes += sum(map(self.text_sizes.__getitem__, numbers))
