"""How a table in the user's file corresponds to one of our sheets."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

from olas_planner.base.spelling import fold
from olas_planner.importing.tables.block import Block
from olas_planner.workbook.column import Name, Sheet
from olas_planner.workbook.sheets import DELIVERIES, LEAD_TIMES

SHEET_NAME, FILE_NAME, TITLE, HEADING = -1, -2, -3, -4
NAME_SOURCES = {
    SHEET_NAME: "(sheet name)",
    FILE_NAME: "(file name)",
    TITLE: "(title)",
    HEADING: "(heading)",
}
"""Stand in for a column, as when each supplier sends a file of its own."""


@dataclass(frozen=True)
class Layout:
    block: Block
    sheet: Sheet | None
    """None for a table that is not used."""
    columns: Mapping[str, int] = field(default_factory=dict)
    """From our column's name to its column in the user's sheet."""
    _: KW_ONLY
    wide: tuple[int, ...] = ()
    """Columns that each stand for one lead time."""
    answers: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """By ``Question.key``."""
    borrowed: bool = False
    """It reads a few more columns of another layout's block, and repeated rows count once."""
    confirmed: bool = False
    """The user has seen it, so its guesses need no warning."""
    chosen: frozenset[str] = frozenset()
    """Our columns that the user named, and that are no guess."""
    joined: bool = False
    """It is a ``half``, and the other half is there too."""

    @property
    def half(self) -> Literal["orders", "receipts", ""]:
        """What it holds, if it has order numbers but only one of a delivery's two dates."""
        names = self.columns.keys()
        if self.sheet is not DELIVERIES or Name.ORDER not in names:
            return ""
        if Name.RECEIPT_DATE not in names:
            return "orders" if {Name.COMPONENT, Name.SUPPLIER, Name.ORDER_DATE} <= names else ""
        return (
            "receipts"
            if Name.ORDER_DATE not in names and names & {Name.COMPONENT, Name.ORDER_LINE}
            else ""
        )

    @property
    def missing(self) -> list[str]:
        """The columns without which it cannot be read."""
        if self.sheet is None or self.joined:
            return []
        needed = [column.name for column in self.sheet.columns if column.required]
        if self.sheet is LEAD_TIMES and self.wide:
            needed.remove(Name.LEAD_TIME)
        elif self.sheet is LEAD_TIMES and Name.COUNT not in self.columns:
            needed.append(Name.PROBABILITY)
        return [name for name in needed if name not in self.columns]

    @property
    def has_our_name(self) -> bool:
        return self.sheet is not None and fold(self.block.grid.sheet) == fold(self.sheet.name)

    @property
    def renamed(self) -> dict[str, str]:
        """The user's header for each column that does not bear our name."""
        headers = {name: self.header(name) for name in self.columns}
        return {name: text for name, text in headers.items() if text and fold(text) != fold(name)}

    def header(self, name: str) -> str:
        column = self.columns[name]
        return NAME_SOURCES.get(column) or self.block.headers[column]
