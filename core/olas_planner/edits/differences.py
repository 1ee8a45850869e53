"""What sets one version of a document apart from another, and merging two sets of changes."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from olas_planner.workbook.column import Kind, Name
from olas_planner.workbook.document import Document, InputTable, Row, Value
from olas_planner.workbook.sheets import SHEETS

Heading: TypeAlias = tuple[bool, str]
"""Whether the column is the user's own, and its header."""
_NAMING = (
    *(Name.SETTING, Name.COMPONENT, Name.SUPPLIER, Name.POLICY, Name.PARENT, Name.PRODUCT),
    *(Name.SCENARIO, Name.CHANGE, Name.ORDER, Name.ORDER_LINE),
)


class Differences(NamedTuple):
    changed: dict[int, dict[Heading, Value]]
    """The new values, by the old row."""
    removed: list[int]
    added: list[dict[Heading, Value]]

    def __bool__(self) -> bool:
        return bool(self.changed or self.removed or self.added)


def headings(table: InputTable) -> list[Heading]:
    return [(at >= len(table.sheet.columns), header) for at, header in enumerate(table.headers)]


def differences(old: InputTable, new: InputTable) -> Differences:
    found = Differences({}, [], [])
    if old.rows == new.rows:
        return found
    pairs, before, after = pair_rows(old, new), headings(old), _as_renamed(old, new)
    for row, at in zip(new.rows, pairs, strict=True):
        if at is None:
            cells: dict[Heading, Value] = {
                h: v for h, v in zip(after, row.values, strict=True) if v is not None
            }
            found.added.extend([cells] if cells else [])
        elif row.values != old.rows[at].values:
            was = dict(zip(before, old.rows[at].values, strict=True))
            if cells := {h: v for h, v in zip(after, row.values, strict=True) if v != was.get(h)}:
                found.changed[at] = cells
    found.removed.extend(sorted(set(range(len(old.rows))).difference(pairs)))
    return found


def _as_renamed(old: InputTable, new: InputTable) -> list[Heading]:
    """Moving to format 2 renames the user's columns, and leaves each in its place."""
    is_renamed = new.extra_columns != old.extra_columns and [
        header.removeprefix("Own ") for header in new.extra_columns
    ] == [header.removeprefix("Own ") for header in old.extra_columns]
    return headings(old if is_renamed else new)


def pair_rows(old: InputTable, new: InputTable, *, by_place: bool = True) -> list[int | None]:
    """The old row for each new one: by its place in the file, else its values, else its names."""
    columns = old.sheet.columns
    names = [at for at, column in enumerate(columns) if column.name in _NAMING]
    names += [at for at, each in enumerate(columns) if each.required and each.kind is Kind.DATE][:1]
    keys: list[Callable[[Row], Hashable]] = [
        lambda row: (
            by_place
            and row.source
            and (row.source.file, row.source.sheet, row.source.columns[:4], row.line)
        ),
        lambda row: row.values[: len(columns)],
        lambda row: tuple(row.values[at] for at in names or [0]),
    ]
    pairs: list[int | None] = [None] * len(new.rows)
    free = set(range(len(old.rows)))
    for key in keys:
        waiting = defaultdict[Hashable, deque[int]](deque)
        for at in sorted(free):
            waiting[key(old.rows[at])].append(at)
        for index, row in enumerate(new.rows):
            if pairs[index] is None and (own := key(row)) and waiting.get(own):
                pairs[index] = at = waiting[own].popleft()
                free.remove(at)
    return pairs


def merged(
    base: Mapping[str, InputTable], mine: Document, theirs: Document
) -> tuple[Document, list[str]]:
    """``theirs`` with my edits of ``base``, and the edits that clash, in which theirs win."""
    clashes: list[str] = []
    for sheet in SHEETS:
        old = base.get(sheet.name) or InputTable(sheet)
        if edits := differences(old, mine.table(sheet)):
            theirs = theirs.with_table(_applied(edits, old, theirs.table(sheet), clashes))
    return theirs, clashes


def _applied(
    edits: Differences, old: InputTable, table: InputTable, clashes: list[str]
) -> InputTable:
    pairs = pair_rows(old, table, by_place=False)
    places = {at: row for row, at in enumerate(pairs)}
    before, now = headings(old), {heading: at for at, heading in enumerate(headings(table))}
    cells, width = {}, len(old.sheet.columns)

    def clash(values: tuple[Value, ...], what: str) -> None:
        names = (str(value) for value in values[:2] if isinstance(value, str))
        clashes.append(f"{', '.join((old.sheet.name, *names))}: {what}")

    for at, changes in edits.changed.items():
        for heading, value in changes.items():
            was = old.rows[at].values[before.index(heading)] if heading in before else None
            if (
                at in places
                and heading in now
                and table.rows[places[at]].values[now[heading]] in (was, value)
            ):
                cells[places[at], now[heading]] = value
            else:
                clash(old.rows[at].values, heading[1])
    gone = set()
    for at in (at for at in edits.removed if at in places):
        if table.rows[places[at]].values[:width] == old.rows[at].values[:width]:
            gone.add(places[at])
        else:
            clash(old.rows[at].values, "the deleted row")
    rows = [row for at, row in enumerate(table.with_values(cells).rows) if at not in gone]
    theirs = replace(
        table, rows=tuple(r for r, at in zip(table.rows, pairs, strict=True) if at is None)
    )
    added = replace(table, rows=tuple(Row(tuple(map(each.get, now))) for each in edits.added))
    for row, twin in zip(added.rows, pair_rows(theirs, added, by_place=False), strict=True):
        if twin is None:
            rows.append(row)
        elif theirs.rows[twin].values != row.values:
            clash(row.values, "the new row")
    return replace(table, rows=tuple(rows))
