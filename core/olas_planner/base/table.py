"""A result table, defined once and shown by the window, the command line and the export."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from datetime import date
from enum import Enum, auto
from typing import Literal, TypeAlias

Entry: TypeAlias = str | int | float | date | None


class Style(Enum):
    TEXT = auto()
    COUNT = auto()
    """A whole number."""
    NUMBER = auto()
    MONEY = auto()
    PERCENT = auto()
    """0.25 is shown as 25%."""
    DATE = auto()


@dataclass(frozen=True)
class Field:
    header: str
    style: Style = Style.TEXT
    help: str = ""


@dataclass(frozen=True)
class Table:
    title: str
    """Also the sheet's name in an export: at most 31 characters, and no input sheet's name."""
    fields: tuple[Field, ...]
    rows: tuple[tuple[Entry, ...], ...]
    _: KW_ONLY
    note: str = ""
    """A sentence or two on how to read it."""
    marks: tuple[tuple[int, int, Literal["changed", "warning", "best"]], ...] = ()
    """(row, column, why) of cells to highlight. Colour never carries the meaning alone."""
