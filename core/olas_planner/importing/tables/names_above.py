"""A part, supplier or product that is named once, for all the rows below."""

from __future__ import annotations

from itertools import pairwise

from olas_planner.importing.tables.block import is_blank
from olas_planner.importing.tables.layout import Layout


def goes_on(layout: Layout, origin: int) -> bool:
    """Whether the blanks in a column of names look like ditto marks, rather than like gaps.

    Whoever leaves names out on purpose does so often, and never writes one twice in a row.
    """
    block = layout.block
    rows = zip(block.body, block.cells(origin), strict=True)
    names = [cell for line, cell in rows if len(block.filled(line)) > 1]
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
