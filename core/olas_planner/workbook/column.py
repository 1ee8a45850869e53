"""How a column or a setting is declared."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from enum import Enum, auto


class Kind(Enum):
    """What a cell holds, and so its Python type in a document."""

    TEXT = auto()
    """str"""
    NUMBER = auto()
    """float"""
    PERIODS = auto()
    """float: a lead time as written; it rounds up when the problem is built."""
    SHARE = auto()
    """float: 0.25 for 25%."""
    DATE = auto()
    """datetime.date"""
    CHOICE = auto()
    """str: one of ``Column.choices``, spelled as there."""
    ANY = auto()
    """The kind of the setting or column that the row names."""


@dataclass(frozen=True)
class Column:
    """A table column, or one line of Settings."""

    name: str
    kind: Kind
    help: str
    _: KW_ONLY
    required: bool = False
    aliases: str = ""
    """Other headers that mean the same, likeliest first, with commas between them."""
    choices: tuple[str, ...] = ()
    minimum: float | None = None
    above: float | None = None
    """An exclusive minimum."""
    maximum: float | None = None


@dataclass(frozen=True)
class Sheet:
    """A plain table of the workbook."""

    name: str
    help: str
    columns: tuple[Column, ...]
    aliases: str = ""
    """Other names for the sheet, with commas between them."""

    def index(self, column: str) -> int:
        """The position of the column of this name."""
        return [each.name for each in self.columns].index(column)
