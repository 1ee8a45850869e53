"""Rows of a price list on which the supplier gave no price."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from olas_planner.base.faults import Fault
from olas_planner.base.formatting import listed
from olas_planner.base.spelling import rows_listed, tidy
from olas_planner.importing.columns.table_reader import Interpretation
from olas_planner.importing.values.cell_value import cell_text
from olas_planner.importing.values.no_bid import says_no_bid
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import BadCell, Value
from olas_planner.workbook.sheets import OFFERS


def drop_no_bids(interpretations: Sequence[Interpretation]) -> Iterator[Fault]:
    """Only where another supplier gave one: else the part would drop out of the product unseen."""
    lists = [(each, t) for each in interpretations for t in each.tables if t.sheet is OFFERS]
    priced = {
        _key(part)
        for _, table in lists
        for part, price in set(zip(*map(table.column, (Name.COMPONENT, Name.PRICE)), strict=True))
        if isinstance(price, float)
    }
    for source, table in lists:
        yield from _withdrawn_parts(source, priced)
        layout = source.layout
        if (
            layout.block.sealed
            or layout.missing
            or set(map(type, table.values[Name.PRICE])) <= {float}
        ):
            continue
        columns = map(table.column, (Name.COMPONENT, Name.SUPPLIER, Name.PRICE))
        unpriced = {
            row: supplier
            for row, (part, supplier, price) in enumerate(zip(*columns, strict=True))
            if _key(part) in priced and _is_no_bid(price, is_ours=layout.has_our_name)
        }
        # A row without a supplier only names the part for the rows below.
        if bids := [row for row, supplier in unpriced.items() if supplier]:
            cause = (
                f"Passed over as having no price: {rows_listed([table.lines[r] for r in bids])}."
            )
            yield table.note(bids[0], Name.PRICE, cause, "Enter the price if there is an offer.")
        source.skipped |= {table.lines[row]: "no bid" for row in unpriced}
        table.keep([row for row in range(len(table.lines)) if row not in unpriced])


def _is_no_bid(price: Value, *, is_ours: bool) -> bool:
    """In our own sheet, a blank price is one that was forgotten."""
    return says_no_bid(price.text) if isinstance(price, BadCell) else price is None and not is_ours


def _withdrawn_parts(source: Interpretation, priced: set[str]) -> Iterator[Fault]:
    block, origin = source.layout.block, source.layout.columns.get(Name.COMPONENT, -1)
    lines = [line for line, why in source.skipped.items() if why == "withdrawn" and origin >= 0]
    names = {tidy(cell_text(block.grid.rows[line][origin])): line for line in lines}
    if gone := [name for name in names if name and _key(name) not in priced]:
        cause = f"Every offer for {listed(gone)} is withdrawn."
        remedy = "If the product needs such a part, add an offer for it."
        yield block.fault(names[gone[0]], origin, cause, remedy, warning=True)


def _key(part: Value) -> str:
    return cell_text(part).casefold()
