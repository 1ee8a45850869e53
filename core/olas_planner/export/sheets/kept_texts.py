"""Input cells that a spreadsheet cannot hold as they are, and the sheet that keeps their text."""

from __future__ import annotations

from functools import lru_cache
from itertools import product

from olas_planner.export.xlsx.cells import LONGEST_TEXT, Content, ErrorValue, fits, shortened
from olas_planner.importing.values.entry import parse_entry
from olas_planner.workbook.column import Column, Kind
from olas_planner.workbook.document import ERROR_CODES, BadCell, OtherSheet, Value

_PIECE = LONGEST_TEXT // 2


class KeptTexts:
    def __init__(self, name: str) -> None:
        self._name = name
        self._rows: list[tuple[Value, ...]] = []
        self._stand_ins: dict[str, str] = {}

    def needs_care(self, value: Value) -> bool:
        return isinstance(value, BadCell) or (isinstance(value, str) and not fits(value))

    def stand_in(self, value: Value, column: Column, place: tuple[str, str]) -> Content:
        """What to write for a value that needs care, at this (sheet, cell)."""
        if isinstance(value, BadCell):
            if value.text in ERROR_CODES:
                return ErrorValue(value.text)
            if fits(value.text) and _stays_unreadable(value.text, column):
                return value.text
            # As text it would pass for a valid value when the workbook is next opened.
            self._keep(place, value.cause, value.text)
            return ErrorValue("#N/A")
        text = str(value)
        if text not in self._stand_ins:
            # The number keeps texts apart that differ only near their ends.
            ending = f" (see {self._name}, row {len(self._rows) + 2})"
            self._stand_ins[text] = shortened(text, LONGEST_TEXT - len(ending)) + ending
            self._keep(place, "The text is too long for one cell.", text)
        return self._stand_ins[text]

    def sheet(self) -> OtherSheet | None:
        """It becomes one of the user's own sheets, so later saves carry it along."""
        header = ("On sheet", "In cell", "Why it is here", "What the cell held")
        return OtherSheet(self._name, (header, *self._rows)) if self._rows else None

    def _keep(self, place: tuple[str, str], why: str, text: str) -> None:
        for start in range(0, len(text) or 1, _PIECE):
            self._rows.append((*place, why, text[start : start + _PIECE]))


@lru_cache(maxsize=1024)
def _stays_unreadable(text: str, column: Column) -> bool:
    return column.kind not in (Kind.TEXT, Kind.ANY) and all(
        isinstance(parse_entry(text, column, decimal_comma=way, day_first=way, period=p), BadCell)
        for way, p in product((True, False), ("day", "working day", "week"))
    )
