"""From typed and pasted text to a column's values."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

from olas_planner.importing.values.dates import DAY_FIRST, MONTH_FIRST, date_readings
from olas_planner.importing.values.entry import parse_entry
from olas_planner.importing.values.numbers import parse_amount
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

    def read(self, text: str, column: Column) -> Value:
        if text in ERROR_CODES:
            return BadCell(text, f"The cell holds the error {text}.", "Type its value.")
        if column.kind is Kind.SHARE and _PLAIN_PERCENTAGE.fullmatch(text):
            # Moving the point before rounding to a float keeps the last bit of what write gave.
            return float(f"{text[:-1].replace(',', '.')}e-2")
        value = parse_entry(text, column, period=self.period)
        if not isinstance(value, BadCell):
            return value
        return parse_entry(
            text,
            column,
            decimal_comma=self.decimal_comma,
            day_first=self.day_first,
            period=self.period,
        )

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
        """Pasted cells that can be read only one way settle the rest of their column.

        Where they contradict each other, what could go either way is left for the user to mend.
        """
        if kind is Kind.DATE:
            readings = (date_readings(text.strip()) for text in texts)
            ways = {DAY_FIRST in r for r in readings if (DAY_FIRST in r) != (MONTH_FIRST in r)}
            return replace(self, day_first=_settled(ways, self.day_first))
        if kind in (Kind.NUMBER, Kind.PERIODS):
            amounts = filter(None, (parse_amount(text.strip()) for text in texts))
            ways = {a.with_point is None for a in amounts if None in (a.with_point, a.with_comma)}
            return replace(self, decimal_comma=_settled(ways, self.decimal_comma))
        return self


def _settled(ways: set[bool], usual: bool | None) -> bool | None:
    return usual if not ways else ways.pop() if len(ways) == 1 else None
