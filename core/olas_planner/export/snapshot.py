"""A document as lines of JSON: far quicker to write than a workbook, and safe to read."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from datetime import date, datetime
from typing import Any

from olas_planner.base.faults import Fault
from olas_planner.workbook.document import BadCell, Document, InputTable, OtherSheet, Row, Value
from olas_planner.workbook.sheets import SHEETS

_ROWS_PER_LINE = 1000
"""Encoding a line holds up the window's thread, so lines are short."""


def snapshot_lines(document: Document) -> Iterator[str]:
    """Where each row stood in the user's files is not kept."""
    notes = [{**asdict(note), "spot": None} for note in document.notes]
    yield json.dumps({"files": document.files, "notes": notes})
    for table in document.tables.values():
        columns = [column.name for column in table.sheet.columns]
        yield json.dumps({"table": table.sheet.name, "ours": columns, "own": table.extra_columns})
        yield from _row_lines([row.values for row in table.rows])
    for other in document.other_sheets:
        yield json.dumps({"other": other.name})
        yield from _row_lines(other.rows)
    yield json.dumps({"end": True})


def read_snapshot(lines: Iterable[str]) -> Document:
    """Raises ``ValueError`` if the lines are damaged or cut short."""
    sections: list[tuple[dict[str, Any], list[tuple[Value, ...]]]] = []
    try:
        for line in lines:
            content = json.loads(line, object_hook=_decoded)
            if isinstance(content, dict):
                sections.append((content, []))
            else:
                sections[-1][1].extend(map(tuple, content))
        (first, _), *middle, (last, _) = sections
        if "end" not in last:
            raise ValueError("the snapshot is cut short")
        return Document(
            {head["table"]: _table(head, rows) for head, rows in middle if "table" in head},
            tuple(first["files"]),
            tuple(OtherSheet(head["other"], tuple(r)) for head, r in middle if "other" in head),
            tuple(Fault(**note) for note in first["notes"]),
        )
    except (LookupError, TypeError) as error:
        raise ValueError("the snapshot is damaged") from error


def _row_lines(rows: Sequence[tuple[Value, ...]]) -> Iterator[str]:
    for start in range(0, len(rows), _ROWS_PER_LINE):
        yield json.dumps(
            rows[start : start + _ROWS_PER_LINE], default=_encoded, separators=(",", ":")
        )


def _encoded(value: date | BadCell) -> dict[str, object]:
    if isinstance(value, BadCell):
        return {"bad": vars(value)}
    return {"time": str(value)} if isinstance(value, datetime) else {"day": value.toordinal()}


def _decoded(content: dict[str, Any]) -> object:
    if "day" in content:
        return date.fromordinal(content["day"])
    if "time" in content:
        return datetime.fromisoformat(content["time"])
    return BadCell(**content["bad"]) if "bad" in content else content


def _table(head: dict[str, Any], rows: list[tuple[Value, ...]]) -> InputTable:
    """Columns go by name, since the program may have been upgraded after the crash."""
    sheet = {each.name: each for each in SHEETS}[head["table"]]
    ours: list[str] = head["ours"]
    places = [ours.index(each.name) if each.name in ours else None for each in sheet.columns]
    places += range(len(ours), len(ours) + len(head["own"]))
    moved = (tuple(None if at is None else values[at] for at in places) for values in rows)
    return InputTable(sheet, tuple(map(Row, moved)), tuple(head["own"]))
