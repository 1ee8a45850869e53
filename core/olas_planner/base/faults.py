"""What is wrong with the user's input, where, and what to do about it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, replace
from typing import Literal, NamedTuple


class Spot(NamedTuple):
    """A place in the open document, for the window to jump to."""

    sheet: str
    """Our name of the sheet."""
    row: int | None = None
    """Index into the table's rows."""
    column: int | None = None
    missing: str = ""
    """The first cell of a row that is lacking, such as a setting's name."""


@dataclass(frozen=True)
class Fault:
    """Cause and remedy are whole sentences in a planner's words."""

    cause: str
    remedy: str
    _: KW_ONLY
    file: str = ""
    sheet: str = ""
    """As the user's file names it."""
    cell: str = ""
    """Such as ``C12``, in the user's file."""
    severity: Literal["error", "warning"] = "error"
    """An error prevents a plan; a warning travels with it."""
    spot: Spot | None = None
    option: str = ""
    """A further remedy that only the command line shows, such as ``Or give --set "Period=…".``"""

    @property
    def place(self) -> str:
        sheet = self.sheet and f"sheet {self.sheet}"
        cell = self.cell and f"cell {self.cell}"
        return ", ".join(part for part in (self.file, sheet, cell) if part)

    def lacking(self, sheet: str, name: str, option: str) -> Fault:
        """The same, for a fault that a new row of this sheet, for this name, puts right."""
        return replace(self, spot=Spot(sheet, missing=name), option=option)

    def __str__(self) -> str:
        message = f"{self.cause} {self.remedy}".strip()
        return f"{self.place}: {message}" if self.place else message


class InputError(Exception):
    """Carries every fault found; at least one is an error. ``read`` sets the warnings apart."""

    def __init__(self, faults: Iterable[Fault], warnings: Iterable[Fault] = ()) -> None:
        self.faults, self.warnings = tuple(faults), tuple(warnings)
        super().__init__("\n".join(f"{fault} {fault.option}".strip() for fault in self.faults))


class BusyFileError(InputError):
    """The file is locked or out of reach, so trying again may help."""


def cell_name(row: int, column: int) -> str:
    """``A1`` for row 0 and column 0."""
    letters = ""
    column += 1
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row + 1}"


def naming_options(faults: Iterable[Fault]) -> tuple[Fault, ...]:
    """As a script or the command line shows them: with the option that would put each right.

    A row that is in no file was made by ``--set``, and has no cell to look up.
    """
    told = (replace(f, remedy=f"{f.remedy} {f.option}".strip(), option="") for f in faults)
    return tuple(
        replace(fault, file="--set", sheet="", cell="") if fault.cell and not fault.file else fault
        for fault in told
    )
