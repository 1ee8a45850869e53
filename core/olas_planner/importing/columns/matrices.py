"""Quantities with a column for each product of a bill, or for each due date, as plain rows."""

from __future__ import annotations

from dataclasses import replace

from olas_planner.importing.columns.table_cells import TableCells
from olas_planner.importing.tables.block import Block
from olas_planner.importing.tables.columnar import Columnar, map_distinct
from olas_planner.importing.values.cell_value import read_value
from olas_planner.importing.values.dates import date_readings
from olas_planner.workbook.document import Value
from olas_planner.workbook.sheets import BILL_OF_MATERIALS


def date_columns(block: Block) -> tuple[int, ...]:
    """Those headed by a date or a week. A bare number is more likely a part or a product."""
    headers = block.headers.items()
    return tuple(c for c, text in headers if not text.isdecimal() and date_readings(text))


def from_matrix(source: TableCells, wide: Columnar) -> Columnar:
    layout, block = source.layout, source.layout.block
    across, quantity = (wide.sheet.columns[wide.sheet.index(name)] for name in layout.spread)
    headers = [block.headers[c] for c in layout.wide]
    notation = source.notation(across, headers, [block.header] * len(headers), layout.wide[0])
    heads = {c: read_value(block.headers[c], across, notation) for c in layout.wide}
    quantities: dict[int, list[Value]] = {}
    for c in layout.wide:
        cells = source.cells(c)
        if wide.sheet is BILL_OF_MATERIALS:  # In a schedule, a cross may as well mean no build.
            cells = map_distinct(lambda cell: 1.0 if cell in ("x", "X") else cell, cells)
        notation = source.notation(quantity, cells, source.lines, c)
        quantities[c] = [read_value(cell, quantity, notation) for cell in cells]
    places = [(row, c) for c in quantities for row, each in enumerate(quantities[c]) if each]
    table = replace(wide)
    table.keep([row for row, _ in places])
    table.spread_from = [c for _, c in places]
    table.values[across.name] = [heads[c] for _, c in places]
    table.values[quantity.name] = [quantities[c][row] for row, c in places]
    return table
