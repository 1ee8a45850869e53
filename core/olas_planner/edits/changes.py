"""Edits of one table. Rows are indexes into it; those past its end make it grow."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import islice

from olas_core.watch import UNWATCHED, Watch
from olas_planner.base.spelling import fold
from olas_planner.edits.entries import EntryLocale
from olas_planner.workbook.column import Kind, Name
from olas_planner.workbook.document import NAMED_COLUMNS, InputTable, Row, Value

_ROWS_PER_REPORT = 1000


def with_texts(
    table: InputTable,
    rows: Sequence[int],
    columns: Sequence[int],
    texts: Sequence[Sequence[str]],
    locale: EntryLocale,
    watch: Watch = UNWATCHED,
) -> InputTable:
    """Put ``texts[i][j]`` in ``rows[i]`` and ``columns[j]``. The same table if nothing changes."""
    changed = list(table.rows)
    changed += [table.new_row({})] * (max(rows, default=-1) + 1 - len(changed))
    readers = [
        _ColumnReader(table, column, {line[at] for line in texts}, locale)
        for at, column in enumerate(columns)
    ]
    naming = table.naming_column
    value_column = None if naming is None else table.sheet.index(Name.VALUE)
    for done, (row, line) in enumerate(zip(rows, texts, strict=True)):
        if done % _ROWS_PER_REPORT == 0:
            watch("Pasting", done / len(rows))
        old = changed[row].values
        values = list(old)
        for column, reader, text in zip(columns, readers, line, strict=True):
            values[column] = reader.read(text)
        if naming is not None and value_column is not None:
            # What a value is depends on the name beside it, so either one's change rereads it.
            values[naming] = _spelled(values[naming])
            if value_column in columns:
                text = line[columns.index(value_column)]
            else:
                text = locale.write(old[value_column], table.declaration(value_column, old).kind)
            if value_column in columns or values[naming] != old[naming]:
                values[value_column] = locale.read(text, table.declaration(value_column, values))
        changed[row] = changed[row]._replace(values=tuple(values))
    while len(changed) > len(table.rows) and _is_blank(changed[-1]):
        changed.pop()
    return _with_rows(table, changed)


def cleared(table: InputTable, blocks: Iterable[tuple[Sequence[int], range]]) -> InputTable:
    """Blank the cells of each (rows, columns)."""
    changed = list(table.rows)
    for rows, columns in blocks:
        blanks = (None,) * len(columns)
        for row in rows:
            values, source, line = changed[row]
            values = (*values[: columns.start], *blanks, *values[columns.stop :])
            changed[row] = Row(values, source, line)
    return _with_rows(table, changed)


def without_rows(table: InputTable, rows: Collection[int]) -> InputTable:
    gone = set(rows)
    return _with_rows(table, [row for index, row in enumerate(table.rows) if index not in gone])


def with_copies(table: InputTable, rows: Iterable[int]) -> InputTable:
    """The copies go at the end."""
    return _with_rows(table, [*table.rows, *(Row(table.rows[row].values) for row in rows)])


class _ColumnReader:
    """Reads each distinct text once."""

    def __init__(self, table: InputTable, index: int, texts: set[str], locale: EntryLocale) -> None:
        self._column = table.declaration(index)
        self._is_own = index >= len(table.sheet.columns)
        self._locale = locale.for_column(texts, self._column.kind)
        self._known: dict[str, Value] = {}
        filled = (row.values[index] for row in table.rows if row.values[index] is not None)
        self._types = {type(value) for value in islice(filled, 100)} - {str}

    def read(self, text: str) -> Value:
        if text not in self._known:
            self._known[text] = self._read(text)
        return self._known[text]

    def _read(self, text: str) -> Value:
        # In a column of the user's own, an entry is a number or a date if its neighbours are.
        for kind in (Kind.NUMBER, Kind.DATE) if self._is_own else ():
            value = self._locale.read(text, replace(self._column, kind=kind))
            if type(value) in self._types and self._locale.write(value, kind) == text.strip():
                return value
        return self._locale.read(text, self._column)


def _spelled(name: Value) -> Value:
    return next((each for each in NAMED_COLUMNS if fold(each) == fold(str(name))), name)


def _is_blank(row: Row) -> bool:
    return all(value is None for value in row.values)


def _with_rows(table: InputTable, rows: list[Row]) -> InputTable:
    changed = tuple(rows)
    return table if changed == table.rows else replace(table, rows=changed)
