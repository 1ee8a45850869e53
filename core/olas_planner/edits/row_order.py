"""Which rows of a table are shown, and in what order. The table itself is never reordered."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from olas_planner.edits.entries import EntryLocale
from olas_planner.workbook.document import BadCell, InputTable, Value

_DIGITS = re.compile(r"\d+")


@dataclass(frozen=True)
class Arrangement:
    words: tuple[str, ...] = ()
    """A row is shown if each of these is in one of its cells."""
    only: Collection[int] | None = None
    """The rows to choose from; None for all."""
    sorted_by: int | None = None
    descending: bool = False

    def order(self, table: InputTable, locale: EntryLocale) -> list[int]:
        """The index of each row shown. Blank cells sort last, either way."""
        rows = table.rows
        order = [at for at in range(len(rows)) if self.only is None or at in self.only]
        for word in self.words:
            order = _holding(word.casefold(), table, order, locale)
        if self.sorted_by is None:
            return order
        values = [row.values[self.sorted_by] for row in rows]
        distinct = sorted(set(values) - {None}, key=_sort_key, reverse=self.descending)
        rank = {value: at for at, value in enumerate((*distinct, None))}
        return sorted(order, key=[rank[value] for value in values].__getitem__)


def _holding(word: str, table: InputTable, order: list[int], locale: EntryLocale) -> list[int]:
    # Spelling out numbers and dates is the slow part, and a word with a letter is in none of them.
    has_letter = any(map(str.isalpha, word))
    found: set[int] = set()
    lines = [table.rows[at].values for at in order]
    for index in range(len(table.headers)):
        column = table.declaration(index)
        values = [line[index] for line in lines]
        hits = {
            value
            for value in set(values)
            if (
                word in value.casefold()
                if isinstance(value, str)
                else (not has_letter or isinstance(value, BadCell))
                and word in locale.show(value, column).casefold()
            )
        }
        if hits:
            found.update(at for at, value in zip(order, values, strict=True) if value in hits)
    return [at for at in order if at in found]


def _sort_key(value: Value) -> tuple[int, float, str]:
    """Numbers, dates, text with P2 before P10, then cells that could not be read."""
    if isinstance(value, str):
        return 2, 0, _DIGITS.sub(lambda digits: digits[0].zfill(20), value.casefold()) + value
    if isinstance(value, BadCell):
        return 3, 0, value.text
    return (1, 0, str(value)) if isinstance(value, date) else (0, value or 0, "")
