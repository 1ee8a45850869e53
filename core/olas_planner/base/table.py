"""A result table, defined once and shown by the window, the command line and the export."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from datetime import date
from enum import Enum, auto
from typing import Literal, NamedTuple, TypeAlias

Entry: TypeAlias = str | int | float | date | None
Mark: TypeAlias = Literal["changed", "warning", "best"]


class Style(Enum):
    TEXT = auto()
    COUNT = auto()
    """A whole number."""
    NUMBER = auto()
    MONEY = auto()
    RATE = auto()
    """A factor whose digits all matter, such as an exchange rate."""
    PERCENT = auto()
    """0.25 is shown as 25%."""
    DATE = auto()


@dataclass(frozen=True)
class Field:
    header: str
    style: Style = Style.TEXT
    help: str = ""
    _: KW_ONLY
    key: bool = False
    """Together, a table's keys tell its rows apart from one run to the next."""
    kept: bool = False
    """Shown even where it is blank throughout."""


class Marked(NamedTuple):
    """A cell for ``build_table``, highlighted if there is a reason."""

    entry: Entry
    why: Mark | None


@dataclass(frozen=True)
class Table:
    title: str
    """Also the sheet's name in an export: at most 31 characters, and no input sheet's name."""
    fields: tuple[Field, ...]
    rows: tuple[tuple[Entry, ...], ...]
    _: KW_ONLY
    note: str = ""
    """A sentence or two on how to read it."""
    marks: tuple[tuple[int, int, Mark], ...] = ()
    """(row, column, why) of cells to highlight. Colour never carries the meaning alone."""
    confidential: bool = False
    """It would weaken the buyer's hand if a supplier saw it."""
    unused: tuple[str, ...] = ()
    """The headers of the columns that were left out."""

    def records(self) -> list[dict[str, Entry]]:
        """A dict per row, by header, with numbers and dates as such."""
        headers = [field.header for field in self.fields]
        return [dict(zip(headers, row, strict=True)) for row in self.rows]

    def only(self, rows: Sequence[int]) -> Table:
        places = {row: at for at, row in enumerate(rows)}
        marks = tuple((places[row], at, why) for row, at, why in self.marks if row in places)
        return replace(self, rows=tuple(self.rows[row] for row in rows), marks=marks)

    def without(self, *fields: Field) -> Table:
        kept = [index for index, field in enumerate(self.fields) if field not in fields]
        if len(kept) == len(self.fields):
            return self
        return replace(
            self,
            fields=tuple(self.fields[index] for index in kept),
            rows=tuple(tuple([row[index] for index in kept]) for row in self.rows),
            unused=(*self.unused, *(field.header for field in self.fields if field in fields)),
            marks=tuple((row, kept.index(at), why) for row, at, why in self.marks if at in kept),
        )


def build_table(
    title: str, fields: Sequence[Field], rows: Iterable[Sequence[Entry | Marked]], note: str = ""
) -> Table:
    """Columns that are blank throughout are left out, as Policy is in most files."""
    entries: list[tuple[Entry, ...]] = []
    marks: list[tuple[int, int, Mark]] = []
    for at, row in enumerate(rows):
        entries.append(tuple([c.entry if isinstance(c, Marked) else c for c in row]))
        marks += [(at, i, c.why) for i, c in enumerate(row) if isinstance(c, Marked) and c.why]
    blank = (
        field
        for index, field in enumerate(fields)
        if entries and not field.kept and all(row[index] in (None, "") for row in entries)
    )
    table = Table(title, tuple(fields), tuple(entries), note=note, marks=tuple(marks))
    return table.without(*blank)
