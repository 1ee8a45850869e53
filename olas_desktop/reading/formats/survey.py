"""What calamine does not tell about an xlsx or xlsb sheet, or tells only after using the memory."""

from __future__ import annotations

from dataclasses import dataclass, field

from olas_desktop.workbook.document import BadCell


@dataclass
class Survey:
    name: str
    rows: int = 0
    """Up to the last cell with any content; so are the columns."""
    columns: int = 0
    bad_cells: dict[tuple[int, int], BadCell] = field(default_factory=dict)
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)

    def include(self, row: int, column: int) -> None:
        if row >= self.rows:
            self.rows = row + 1
        if column >= self.columns:
            self.columns = column + 1
