"""Remembering an import for next month's export, which has the same headers."""

from __future__ import annotations

import contextlib
import hashlib
import json
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from olas_planner.base.spelling import fold
from olas_planner.base.user_folder import user_folder
from olas_planner.importing.columns.table_kind import guess
from olas_planner.importing.draft import Draft
from olas_planner.importing.tables.block import Block
from olas_planner.importing.tables.kinds import KINDS
from olas_planner.importing.tables.layout import NAME_SOURCES, Layout
from olas_planner.workbook.document import Document
from olas_planner.workbook.sheets import COMPONENTS

_SHEETS = {sheet.name: sheet for sheet in KINDS}
_HEADER_ROWS = 30
_DAMAGED = (KeyError, TypeError, ValueError, AttributeError)
"""What an entry that was edited or cut short can raise. It then counts as forgotten."""


def remember(draft: Draft) -> None:
    """Dates are left out, since next month they would be stale. It never fails."""
    for layout in draft.layouts:
        if layout.block.headless or layout.borrowed or layout.block.share:
            continue
        start = layout.block.columns.start
        entry = {
            "sheet": layout.sheet and layout.sheet.name,
            "columns": {name: c - start if c >= 0 else c for name, c in layout.columns.items()},
            "wide": [c - start for c in layout.wide],
            "answers": [[*key, answer] for key, answer in layout.answers.items()],
        }
        with_name, without_name = _keys(layout.block)
        _store(with_name, entry)
        if layout.sheet:
            _store(without_name, entry)
    settings = {name: v for name, v in draft.settings.items() if isinstance(v, str | float)}
    _store(_product_key(draft), {"settings": settings, "components": draft.components})


def recall_layouts(draft: Draft) -> Draft:
    """The same draft if nothing is remembered of its tables."""
    layouts = tuple(_recalled(layout) or layout for layout in draft.layouts)
    return draft if layouts == draft.layouts else draft.with_layouts(layouts)


def recall_product(draft: Draft, document: Document) -> Draft:
    """With last time's parts, and those of its settings that the files do not give."""
    with contextlib.suppress(*_DAMAGED):
        entry = _load(_product_key(draft))
        settings = {
            name: value
            for name, value in entry["settings"].items()
            if isinstance(value, str | float) and document.setting(name) is None
        }
        # A list of parts in the files is newer than last time's ticks.
        picked = None if document.table(COMPONENTS).rows else entry["components"]
        quantities = picked and {str(n): None if q is None else float(q) for n, q in picked.items()}
        return replace(draft, settings=settings, components=quantities or None)
    return draft


def _recalled(layout: Layout) -> Layout | None:
    """The header may have been corrected last time, and may have moved since."""
    block = layout.block
    if block.headless or layout.borrowed or block.share:
        return None
    # An old copy beside the real table has the same headers, and was set aside on purpose.
    is_aside = layout.sheet is None and guess(block).sheet is not None
    for line in (block.header, *block.rows[:_HEADER_ROWS]):
        moved = block if line == block.header else replace(block, header=line)
        for key in _keys(moved)[: 1 if is_aside else 2]:
            with contextlib.suppress(*_DAMAGED):
                return _from_entry(_load(key), moved)
    return None


def _from_entry(entry: Any, block: Block) -> Layout:
    sheet = None if entry["sheet"] is None else _SHEETS[entry["sheet"]]
    places = {**dict(enumerate(block.columns)), **{source: source for source in NAME_SOURCES}}
    names = [column.name for column in sheet.columns] if sheet else []
    return Layout(
        block,
        sheet,
        {name: places[entry["columns"][name]] for name in names if name in entry["columns"]},
        wide=tuple(places[offset] for offset in entry["wide"]),
        answers={(topic, column): answer for topic, column, answer in entry["answers"]},
        chosen=frozenset(names),
    )


def _keys(block: Block) -> tuple[str, str]:
    """With the sheet's name, and without it: an export's name often holds its date."""
    parts = [*map(fold, block.headers.values())]
    return _digest([*parts, block.grid.sheet]), _digest(parts)


def _product_key(draft: Draft) -> str:
    used = {_keys(layout.block)[1] for layout in draft.layouts if layout.sheet}
    return _digest(["product", *sorted(used)])


def _digest(parts: Iterable[str]) -> str:
    return hashlib.sha256(json.dumps(list(parts)).encode()).hexdigest()[:24]


def _path(key: str) -> Path:
    return user_folder() / "imports" / f"{key}.json"


def _load(key: str) -> Any:
    try:
        return json.loads(_path(key).read_text(encoding="utf-8"))
    except OSError:
        return None


def _store(key: str, entry: object) -> None:
    with contextlib.suppress(OSError):
        _path(key).parent.mkdir(parents=True, exist_ok=True)
        _path(key).write_text(json.dumps(entry), encoding="utf-8")
