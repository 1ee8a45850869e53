"""A part, supplier or product that is named once, for all the rows below."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from olas_planner.base.spelling import tidy
from olas_planner.importing.tables.block import Block, is_blank, says_total
from olas_planner.importing.tables.headings import match_heading
from olas_planner.importing.tables.layout import Layout
from olas_planner.importing.tables.view import Label
from olas_planner.importing.values.cell_value import cell_text
from olas_planner.workbook.column import Column


def goes_on(layout: Layout, origin: int) -> bool:
    """Whether the blanks in a column of names look like ditto marks, rather than like gaps.

    Whoever leaves names out on purpose does so often, and never writes one twice in a row.
    """
    block = layout.block
    rows = zip(block.body, block.cells(origin), strict=True)
    names = [cell for line, cell in rows if len(block.filled(line)) > 1 or not is_blank(cell)]
    blanks = sum(map(is_blank, names))
    if not blanks or is_blank(names[0]):
        return False
    # Under each new part the supplier is written afresh, even if it is the same.
    if 4 * blanks >= len(names) and origin > min(layout.columns.values()):
        return True
    given = [cell for cell in names if not is_blank(cell)]
    if any(one == other for one, other in pairwise(given)):
        return False
    is_key = origin == min(layout.columns.values()) and len(set(given)) == len(given)
    return 4 * blanks >= len(names) or is_key


def with_headings(block: Block, name: Column) -> Block | None:
    """The block with its rows that hold only a name, if such a row comes before all data."""
    above = range(max(block.rows.start, block.header - 2), block.header)
    lone = {
        line: Label(_without_label(tidy(cell_text(cell)), name), line, c)
        for line in (*above, *block.body)
        if len(filled := block.filled(line)) == 1 and line < block.last_full_row
        for c, cell in filled.items()
        if not says_total(tidy(cell_text(cell)), alone=False)
    }
    first = next((line for line in block.body if block.filled(line)), None)
    within = [line for line in lone if line > block.header]
    if first in lone:
        return replace(block, headings={line: lone[line] for line in within})
    return replace(block, headings=lone) if within and len(within) < len(lone) else None


def _without_label(text: str, name: Column) -> str:
    label, colon, rest = text.partition(":")
    return rest.strip() if colon and rest.strip() and match_heading(label, name) else text
