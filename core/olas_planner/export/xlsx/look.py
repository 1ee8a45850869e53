"""How written cells look."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.dimensions import ColumnDimension

NAVY = "1F3A5F"
BLUE = "2F6FB3"
AMBER = "E09A2B"
RED = "B42318"
GREY = "667085"
RULE = "D9DEE5"
PALE = "EEF3F9"

TEXT_FORMAT = "@"
DATE_FORMAT = "yyyy-mm-dd"


@dataclass(frozen=True)
class Look:
    number_format: str = "General"
    size: float = 11
    bold: bool = False
    colour: str = "1B2430"
    fill: str = ""
    across: Literal["general", "left", "center", "right"] = "general"
    down: Literal["top", "center", "bottom"] = "center"
    indent: int = 0
    wrap: bool = False
    ruled: bool = False
    """With a thin line below."""

    def aligned(self, *, as_text: bool) -> Look:
        """For a table. LibreOffice draws a right indent in some cells only, so there is none."""
        return replace(self, across="left" if as_text else "right", indent=int(as_text))

    def apply(self, target: Cell | ColumnDimension) -> None:
        target.number_format = self.number_format
        target.font = Font(name="Calibri", size=self.size, bold=self.bold, color=self.colour)
        target.alignment = Alignment(
            horizontal=self.across, vertical=self.down, wrap_text=self.wrap, indent=self.indent
        )
        if self.fill:
            target.fill = PatternFill("solid", fgColor=self.fill)
        if self.ruled:
            target.border = Border(bottom=Side("thin", color=RULE))


EYEBROW = Look(size=9, colour=GREY)
TITLE = Look(size=18, bold=True, colour=NAVY)
HEADING = Look(size=12, bold=True, colour=NAVY, down="bottom")
NOTE = Look(size=10, colour=GREY, down="top", wrap=True)
HEADER = Look(bold=True, colour="FFFFFF", fill=NAVY, down="top", wrap=True)
OPTIONAL_HEADER = replace(HEADER, colour=NAVY, fill="DCE6F2")
