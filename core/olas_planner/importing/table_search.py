"""Finding the tables in files, and deciding which of them to use."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from olas_planner.base.spelling import fold
from olas_planner.importing.columns.column_match import (
    VAGUE_PARENTS,
    ColumnChoice,
    candidates,
    lay_out,
)
from olas_planner.importing.columns.named_values import setting_named
from olas_planner.importing.columns.table_kind import guess
from olas_planner.importing.companions import name_keys, with_companions
from olas_planner.importing.formats.grid import Grid
from olas_planner.importing.stored_plan import title_of
from olas_planner.importing.tables.block import Block, SealedGrid, is_blank
from olas_planner.importing.tables.headings import all_headings, heading_keys
from olas_planner.importing.tables.kinds import NAME_LISTS
from olas_planner.importing.tables.layout import Layout
from olas_planner.importing.tables.names_above import with_headings
from olas_planner.importing.tables.side_by_side import supplier_shares
from olas_planner.importing.values.cell_value import cell_text
from olas_planner.workbook.column import Name
from olas_planner.workbook.sheets import (
    BILL_OF_MATERIALS,
    COMPONENTS,
    DELIVERIES,
    LEAD_TIMES,
    OFFERS,
    SETTINGS,
    SHEETS,
    sheets_in,
)

_TOP_ROWS = 60
"""Further down, a header is looked for only just after a gap."""


def find_layouts(grids: Sequence[Grid], choices: Sequence[ColumnChoice] = ()) -> list[Layout]:
    """At least one layout for each sheet that is neither blank nor a result of ours."""
    layouts: list[Layout] = []
    for _, of_file in groupby(grids, key=lambda grid: grid.file):
        layouts += _without_side_sheets([each for g in of_file for each in _in_grid(g, choices)])
    layouts = with_companions(layouts, choices)
    for name in (Name.COMPONENT, Name.SUPPLIER):
        for index, layout in enumerate(layouts):
            layouts[index] = _in_agreement(layout, name, layouts)
    return [*layouts, *_borrowed(layouts, choices)]


def _in_agreement(layout: Layout, name: str, layouts: Sequence[Layout]) -> Layout:
    """Of a supplier's number and name, the column that the other tables use too."""
    if not layout.sheet or layout.has_our_name or name not in layout.columns.keys() - layout.chosen:
        return layout
    if layout.sheet in NAME_LISTS or layout.columns[name] < 0:
        return layout
    used = layout.columns[name]
    spare = [
        c
        for each, c in candidates(layout.block, layout.sheet)
        if each == name
        and (c not in layout.columns.values() or c == layout.columns.get(Name.DESCRIPTION))
    ]
    others = [e for e in layouts if e.sheet is not layout.sheet and e.columns.get(name, -1) >= 0]
    if not spare or not others:
        return layout
    known = {key for each in others for key in name_keys(each.block, each.columns[name])}
    best = next((c for c in (used, *spare) if known & name_keys(layout.block, c)), used)
    columns = {
        n: best if n == name else c for n, c in layout.columns.items() if c != best or n == name
    }
    return replace(layout, columns=columns)


def _has_data(layout: Layout) -> bool:
    return any(layout.block.filled(line) for line in layout.block.body)


def _in_grid(grid: Grid, choices: Sequence[ColumnChoice]) -> list[Layout]:
    if not grid.rows or title_of(grid) is not None:
        return []
    width = range(len(grid.rows[0]))
    if isinstance(grid, SealedGrid):
        block = Block(grid, 0, range(len(grid.rows)), width)
        own = next(
            (sheet for sheet in sheets_in(grid.format_version) if sheet.name == grid.sheet), None
        )
        return [
            replace(lay_out(block, own, choices), wide=())
            if own
            else Layout(block, None, confirmed=True)
        ]
    used = [c for c in width if not all(is_blank(row[c]) for row in grid.rows)]
    if not used:
        return []
    starts = sorted(set(used) - {c + 1 for c in used})
    strips = [range(*ends) for ends in zip(starts, [*starts[1:], used[-1] + 1], strict=True)]
    if 1 < len(strips) <= len(SHEETS):
        apart = [_in_columns(grid, strip, choices) for strip in strips]
        if sum(any(each.sheet and not each.missing for each in found) for found in apart) > 1:
            return [each for found in apart for each in found]
    return _in_columns(grid, range(used[0], used[-1] + 1), choices)


def _in_columns(grid: Grid, columns: range, choices: Sequence[ColumnChoice]) -> list[Layout]:
    """The tables that stand one above the other in these columns."""
    whole = Block(grid, 0, range(len(grid.rows)), columns)
    known = all_headings() | {fold(choice.header) for choice in choices if choice.header}
    found: list[Layout] = []
    partial: list[Layout] = []
    for line, after_gap in _possible_headers(whole, known):
        start = found[-1].block.header + 1 if found else 0
        block = Block(grid, line, range(start, len(grid.rows)), columns)
        if found and (line < start or block.headers == found[-1].block.headers):
            continue
        layout = guess(block, choices)
        if layout.sheet is None:
            continue
        if layout.missing:
            partial.append(layout)
        elif not found or (after_gap and len(layout.columns) > 1) or len(layout.columns) > 2:
            found.append(layout)
    # A title such as "Part: gearbox" can pass for a header with one column.
    if len(found) > 1 and len(found[0].columns) == 1:
        del found[0]
    if not found and partial:
        found = [max(partial, key=lambda layout: len(layout.columns))]
    elif found:
        found += [e for e in partial if len(e.columns) > 2 and _is_apart(e.block, found)]
    blocks = sorted((layout.block for layout in found), key=lambda block: block.header)
    blocks = [*_bare_settings(whole, blocks[0].header if blocks else len(grid.rows)), *blocks]
    if not blocks:
        top = range(min(_TOP_ROWS, len(grid.rows)))
        named = [line for line, _ in _possible_headers(whole, known) if len(whole.filled(line)) > 1]
        block = replace(whole, header=max(named[:1] or top, key=lambda r: len(whole.filled(r))))
        return _unfolded(Layout(block, None), choices)
    tops = [0, *(_top_of(block) for block in blocks[1:]), len(grid.rows)]
    cut = [replace(block, rows=range(tops[i], tops[i + 1])) for i, block in enumerate(blocks)]
    return [each for block in cut for each in _unfolded(guess(block, choices), choices)]


def _unfolded(layout: Layout, choices: Sequence[ColumnChoice]) -> list[Layout]:
    """Where suppliers stand side by side, or a name stands once above its rows."""
    block = layout.block
    if layout.is_format_1 or layout.sheet not in (None, OFFERS, COMPONENTS, DELIVERIES):
        return [layout]
    if layout.sheet is not DELIVERIES and not (layout.sheet is COMPONENTS and layout.has_our_name):
        shares = [lay_out(share, OFFERS, choices) for share in supplier_shares(block)]
        if shares and not any(each.missing for each in shares):
            return shares
    names = [c for c in OFFERS.columns[:2] if layout.missing == [c.name]]
    if layout.sheet and names and (headed := with_headings(block, names[0])):
        return [lay_out(headed, layout.sheet, choices)]
    return [layout]


def _possible_headers(whole: Block, known: frozenset[str]) -> Iterator[tuple[int, bool]]:
    """Rows with a header that we know, and whether a gap or a title comes just before."""
    first, last = whole.columns.start, whole.columns.stop
    # A header on two rows has cells merged downwards, and ends where they do.
    bottoms = {m[0]: m[2] for m in whole.grid.merged if first <= m[1] < last and m[2] > m[0]}
    gap = -1
    for line, row in enumerate(whole.grid.rows):
        cells = row[first:last]
        if line < _TOP_ROWS or line == gap + 1:
            texts = [cell for cell in cells if isinstance(cell, str) and cell]
            if line < _TOP_ROWS:
                keys = [key for text in texts for key in heading_keys(text)]
            else:
                keys = [fold(text) for text in texts[:4]]
            if not known.isdisjoint(keys):
                yield min(bottoms.get(line, line), len(whole.grid.rows) - 1), line == gap + 1
        if cells.count("") >= len(cells) - 1:
            gap = line


def _is_apart(block: Block, found: Sequence[Layout]) -> bool:
    """Whether a header that lacks a column starts a table of its own, to be reported."""
    return (
        all(abs(block.header - layout.block.header) > 2 for layout in found)
        and (block.header == 0 or len(block.filled(block.header - 1)) <= 1)
        and all(block.headers != layout.block.headers for layout in found)
    )


def _top_of(block: Block) -> int:
    """The first row of the titles over a table that follows another."""
    top = block.header
    while top > max(block.header - 3, 0) and len(block.filled(top - 1)) <= 1:
        top -= 1
        if not block.filled(top):
            return top
    return block.header


def _bare_settings(whole: Block, end: int) -> list[Block]:
    """Names and values side by side above ``end``, with no header over them."""
    names = {
        line: setting.name
        for line in range(min(end, _TOP_ROWS))
        if (setting := setting_named(cell_text(whole.grid.rows[line][whole.columns.start])))
    }
    is_named = fold(whole.grid.sheet) == fold(SETTINGS.name) and end == len(whole.grid.rows)
    if len(whole.columns) > 1 and names and (is_named or Name.BACKLOG_COST in names.values()):
        return [replace(whole, header=min(names) - 1, headless=True)]
    return []


def _without_side_sheets(layouts: list[Layout]) -> list[Layout]:
    """Beside sheets that bear our names, an old copy of a price list is no input."""
    own = [layout for layout in layouts if layout.has_our_name and _has_data(layout)]
    supplied = {layout.sheet for layout in own}
    is_whole = bool(supplied & {OFFERS, DELIVERIES})
    saved_by_us = is_whole and any(_has_format_version(layout) for layout in own)
    own_grids = {layout.block.grid.sheet for layout in own}

    def is_aside(layout: Layout) -> bool:
        if layout.has_our_name or layout.block.grid.sheet in own_grids:
            return False
        is_copy = layout.sheet in supplied or (is_whole and bool(layout.missing))
        return layout.block.grid.hidden or saved_by_us or is_copy

    return [Layout(each.block, None) if is_aside(each) else each for each in layouts]


def _has_format_version(layout: Layout) -> bool:
    names = layout.columns.get(Name.SETTING)
    return names is not None and Name.FORMAT_VERSION in layout.block.cells(names)


def _borrowed(layouts: Sequence[Layout], choices: Sequence[ColumnChoice]) -> Iterator[Layout]:
    """One flat table may also hold the prices and the parts' own figures."""
    used = [layout for layout in layouts if layout.sheet and _has_data(layout)]
    supplied = {layout.sheet for layout in used}
    for layout in used:
        if layout.block.sealed or (layout.block.share and not layout.block.share.is_first):
            continue
        if layout.sheet is OFFERS and BILL_OF_MATERIALS not in supplied and not layout.has_our_name:
            bill = _rest_of(layout, lay_out(layout.block, BILL_OF_MATERIALS, choices))
            if _names_parents(bill):
                yield bill
                layout = replace(
                    layout, columns={**layout.columns, "": bill.columns.get(Name.QUANTITY, -1)}
                )
        if layout.sheet in (COMPONENTS, LEAD_TIMES) and not supplied & {OFFERS, DELIVERIES}:
            offers = _rest_of(layout, lay_out(layout.block, OFFERS, choices))
            if not offers.missing:
                yield offers
        if layout.sheet in (OFFERS, LEAD_TIMES, BILL_OF_MATERIALS) and COMPONENTS not in supplied:
            parts = _rest_of(layout, lay_out(layout.block, COMPONENTS, choices))
            if layout.sheet is BILL_OF_MATERIALS and Name.COMPONENT in layout.columns:
                own = {n: c for n, c in parts.columns.items() if n != Name.QUANTITY_PER_PRODUCT}
                parts = replace(
                    parts, columns=own | {Name.COMPONENT: layout.columns[Name.COMPONENT]}
                )
            if not parts.missing and len(parts.columns.keys() - {Name.DESCRIPTION}) > 1:
                yield parts


def _names_parents(bill: Layout) -> bool:
    parent = bill.columns.get(Name.PARENT, -1)
    is_plain = parent >= 0 and fold(bill.header(Name.PARENT)) not in VAGUE_PARENTS
    return is_plain and not bill.missing and bill.block.grid.format_version > 1


def _rest_of(first: Layout, second: Layout) -> Layout:
    shared = {Name.COMPONENT, Name.SUPPLIER, Name.POLICY}
    taken = set(first.columns.values())
    columns = {n: c for n, c in second.columns.items() if n in shared or c not in taken}
    columns.pop(Name.STOCK, None)  # In a price list it may well be the supplier's.
    return replace(second, columns=columns, wide=(), borrowed=True)
