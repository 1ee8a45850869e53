"""What an import made of each table and column in the user's files."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class ColumnUse:
    column: str
    """Its letter in the user's sheet."""
    header: str
    used_as: str
    """Our column's name, or what else it served for. Blank if it was not used."""
    doubt: str = ""
    """Why an unused column may matter, until the user has said that it does not."""


@dataclass(frozen=True)
class TableUse:
    file: str
    sheet: str
    read_as: str
    """Our sheet's name. Blank if the table was not used."""
    columns: tuple[ColumnUse, ...]
    header: int
    """The line of its headers, from 0."""

    @property
    def used(self) -> list[ColumnUse]:
        return [each for each in self.columns if each.used_as]

    @property
    def unused(self) -> list[ColumnUse]:
        return [each for each in self.columns if not each.used_as]
