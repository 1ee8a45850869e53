"""From typed and pasted text to a column's values."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

from olas_planner.importing.values.cell_value import Notation
from olas_planner.importing.values.entry import entry_notation, read_entry
from olas_planner.workbook.column import Column, Kind, Name
from olas_planner.workbook.document import ERROR_CODES, BadCell, Value
from olas_planner.workbook.value_text import value_text

_SHOWN_DIGITS = 8
_PLAIN_PERCENTAGE = re.compile(r"-?[0-9]{1,20}([.,][0-9]+)?%")


@dataclass(frozen=True)
class EntryLocale:
    """How the user writes. The first two settle only what could go either way."""

    decimal_comma: bool | None = False
    day_first: bool | None = None
    period: str = "day"
    settled: Notation | None = None
    """How a whole pasted column is written."""

    def read(self, text: str, column: Column) -> Value:
        if text in ERROR_CODES:
            return BadCell(text, f"The cell holds the error {text}.", "Type its value.")
        if column.kind is Kind.SHARE and _PLAIN_PERCENTAGE.fullmatch(text):
            # Moving the point before rounding to a float keeps the last bit of what write gave.
            return float(f"{text[:-1].replace(',', '.')}e-2")
        notation = self.settled or self._notation([text], column.kind)
        return read_entry(text, column, notation)

    def write(self, value: Value, kind: Kind) -> str:
        """For an editor: it reads back to the same value."""
        return value_text(value, kind, decimal_comma=bool(self.decimal_comma))

    def show(self, value: Value, column: Column) -> str:
        """For a cell at rest: on one line, and without a long tail of decimals."""
        if isinstance(value, float) and abs(value) < 10 ** (_SHOWN_DIGITS - 2):
            value = float(f"{value:.{_SHOWN_DIGITS}g}")
            if column.name == Name.PRICE and value == round(value, 2):
                return f"{value:.2f}".replace(".", "," if self.decimal_comma else ".")
        return " ".join(self.write(value, column.kind).splitlines())

    def for_column(self, texts: Collection[str], kind: Kind) -> EntryLocale:
        """Pasted cells that can be read only one way settle the rest of their column."""
        return self if kind is Kind.ANY else replace(self, settled=self._notation(texts, kind))

    def _notation(self, texts: Collection[str], kind: Kind) -> Notation:
        return entry_notation(texts, kind, self.decimal_comma, self.day_first, self.period)
