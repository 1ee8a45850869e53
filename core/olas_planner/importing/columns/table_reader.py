"""Reading one table's cells into typed columns."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import partial

from olas_planner.base.spelling import fold, quoted, rows_listed, tidy
from olas_planner.importing.columns import distributions, qualifiers
from olas_planner.importing.columns.money import note_price_units
from olas_planner.importing.columns.named_values import read_named_values
from olas_planner.importing.columns.price_doubts import line_totals, mixed_measures
from olas_planner.importing.columns.table_cells import Context as Context
from olas_planner.importing.columns.table_cells import TableCells
from olas_planner.importing.erp.flags import rows_not_for_buying, status_from_flags
from olas_planner.importing.formats.grid import Cell
from olas_planner.importing.tables.block import is_blank, rows_to_skip
from olas_planner.importing.tables.columnar import Columnar, map_distinct
from olas_planner.importing.values.cell_value import plain_value, read_value
from olas_planner.workbook.column import Column, Kind, Name, Sheet
from olas_planner.workbook.document import Value
from olas_planner.workbook.sheets import DELIVERIES, LEAD_TIMES, SCENARIOS, SETTINGS

_KEPT_AS_TEXT = re.compile(r'="(.*)"|\'(\d.*)')
"""How CSV exports keep a spreadsheet from dropping the zeros of 00417."""


@dataclass
class Interpretation(TableCells):
    tables: list[Columnar] = field(default_factory=list)

    def read(self, sheet: Sheet) -> None:
        layout = self.layout
        ours = [column for column in sheet.columns if column.name in layout.columns]
        placed = {layout.columns[c.name]: c for c in ours if layout.columns[c.name] >= 0}
        self.skipped = rows_to_skip(layout.block, placed)
        if not layout.has_our_name:
            self._skip_withdrawn()
        self.lines = [line for line in layout.block.body if line not in self.skipped]
        table = Columnar(layout, sheet, self.lines)
        for column in ours:
            self.context.step()
            self._read_column(table, column)
        prices = self.cells(table.origins[Name.PRICE]) if Name.PRICE in table.origins else []
        if prices:
            self.notes += note_price_units(table, prices, self.context.currency)
        if prices and not layout.has_our_name:
            qualifiers.deduct_discounts(self, table)
        if layout.borrowed:
            table.keep(_distinct_rows(table))
        else:
            self._carry_extras(table)
            if prices:
                self.notes += (*mixed_measures(table, prices), *line_totals(table))
        if sheet in (SETTINGS, SCENARIOS) and not layout.missing:
            read_named_values(self, table)
        if sheet is DELIVERIES and not layout.has_our_name:
            status_from_flags(table)
        if not (layout.wide and sheet is LEAD_TIMES):
            self.tables.append(table)
        if layout.wide:
            self.tables.append(distributions.spread(self, table))
        elif sheet is LEAD_TIMES and not (layout.missing or layout.block.sealed):
            self.notes += distributions.normalise(table, None)

    def _skip_withdrawn(self) -> None:
        found = rows_not_for_buying(self.layout)
        if lines := sorted(found.keys() - self.skipped.keys()):
            self.skipped |= dict.fromkeys(lines, "withdrawn")
            headers = {quoted(self.layout.block.headers[found[line]]): 0 for line in lines}
            cause = f"Passed over for what {' and '.join(headers)} says: {rows_listed(lines)}."
            self.warn(lines[0], found[lines[0]], cause, "To use such a row, clear that cell.")

    def _read_column(self, table: Columnar, column: Column) -> None:
        origin, period = self.layout.columns[column.name], self.context.period
        cells = qualifiers.qualified(self, column, origin)
        if column.kind is Kind.TEXT and self.layout.block.grid.separator:
            cells = map_distinct(_unguarded, cells)
        elif column.kind is Kind.TEXT:
            table.stored_as_text[column.name] = {tidy(c) for c in set(cells) if isinstance(c, str)}
        notation = self.notation(column, cells, self.lines)
        read = partial(read_value, column=column, notation=notation)
        table.values[column.name] = map_distinct(read, cells)
        if origin >= 0:
            table.origins[column.name] = origin
        if column.kind is Kind.PERIODS and (unit := notation.header_units.time) not in ("", period):
            cause = f"These lead times are in {unit}s, and were converted to {period}s."
            remedy = "If that is wrong, change the header or the Period."
            self.warn(self.layout.block.header, origin, cause, remedy)

    def _carry_extras(self, table: Columnar) -> None:
        ours = table.sheet.columns_in(self.layout.block.grid.format_version)
        taken = {fold(column.name) for column in ours}
        for origin, header in self.free().items():
            self.context.step()
            cells = self.cells(origin)
            if origin in self.absorbed or (not header and all(map(is_blank, cells))):
                continue
            name, copy = header or f"Column {origin + 1}", 1
            while fold(name) in taken or name in table.extras:
                copy += 1
                name = f"{header} {copy}"
            table.extras[name] = (origin, map_distinct(plain_value, cells))


def _unguarded(cell: Cell) -> Cell:
    match = _KEPT_AS_TEXT.fullmatch(cell) if isinstance(cell, str) else None
    return cell if match is None else match[1] or match[2] or ""


def _distinct_rows(table: Columnar) -> list[int]:
    """Without repeats, nor rows that only name what another row gives figures for."""
    names = [name for name in (Name.COMPONENT, Name.SUPPLIER, Name.POLICY) if name in table.values]
    seen: dict[tuple[Value, ...], list[dict[str, Value]]] = defaultdict(list)
    rows = []
    for row in range(len(table.lines)):
        given = {name: each[row] for name, each in table.values.items() if each[row] is not None}
        earlier = seen[tuple(given.get(name) for name in names)]
        if not any(given.items() <= each.items() for each in earlier):
            earlier.append(given)
            rows.append(row)
    return rows
