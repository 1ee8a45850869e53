"""How a table in the user's file corresponds to one of our sheets."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

from olas_planner.base.spelling import fold
from olas_planner.importing.tables.block import Block
from olas_planner.workbook.column import Name, Sheet
from olas_planner.workbook.sheets import BILL_OF_MATERIALS, DELIVERIES, DEMAND, LEAD_TIMES

SHEET_NAME, FILE_NAME, TITLE, HEADING, LEVELS = -1, -2, -3, -4, -5
NAME_SOURCES = {
    SHEET_NAME: "(sheet name)",
    FILE_NAME: "(file name)",
    TITLE: "(title)",
    HEADING: "(heading)",
    LEVELS: "(levels)",
}
"""Stand in for a column, as when each supplier sends a file of its own."""
_A_DELIVERY = {column.name for column in DELIVERIES.columns if column.required}


@dataclass(frozen=True)
class Layout:
    block: Block
    sheet: Sheet | None
    """None for a table that is not used."""
    columns: Mapping[str, int] = field(default_factory=dict)
    """From our column's name to its column in the user's sheet."""
    _: KW_ONLY
    wide: tuple[int, ...] = ()
    """Columns that each stand for one lead time, one product of a bill, or one due date."""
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
    def half(self) -> Literal["headers", "orders", "receipts", ""]:
        """What it holds, if it has order numbers but not all else that a delivery needs."""
        names = self.columns.keys()
        if self.sheet is not DELIVERIES or Name.ORDER not in names or names >= _A_DELIVERY:
            return ""
        if names.isdisjoint({Name.COMPONENT, Name.ORDER_LINE}):
            return "headers" if names & {Name.SUPPLIER, Name.ORDER_DATE} else ""
        if Name.RECEIPT_DATE in names:
            return "receipts"
        return "orders" if Name.COMPONENT in names else ""

    @property
    def spread(self) -> tuple[str, ...]:
        """Our columns that ``wide`` fills: first that of its headers, then of its cells."""
        if not self.wide:
            return ()
        if self.sheet is BILL_OF_MATERIALS:
            return Name.PARENT, Name.QUANTITY
        if self.sheet is DEMAND:
            return Name.DUE_DATE, Name.QUANTITY
        return Name.LEAD_TIME, Name.PROBABILITY, Name.COUNT

    @property
    def missing(self) -> list[str]:
        """The columns without which it cannot be read."""
        if self.sheet is None or self.joined:
            return []
        needed = [column.name for column in self.sheet.columns if column.required]
        if self.wide:
            needed = [name for name in needed if name not in self.spread]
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

    @property
    def is_format_1(self) -> bool:
        """Whether it is a sheet of a format-1 workbook, which must go on giving the same plan."""
        return self.has_our_name and self.block.grid.format_version == 1

    def header(self, name: str) -> str:
        column = self.columns[name]
        return NAME_SOURCES.get(column) or self.block.headers[column]
