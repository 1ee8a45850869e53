"""Reading one table's cells into typed columns."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import partial

from olas_planner.base.spelling import fold, quoted, rows_listed, tidy
from olas_planner.importing.columns import distributions, qualifiers
from olas_planner.importing.columns.bills import as_links
from olas_planner.importing.columns.matrices import from_matrix
from olas_planner.importing.columns.money import check_charges, note_price_units
from olas_planner.importing.columns.named_values import read_named_values
from olas_planner.importing.columns.packs import apply_pack_sizes
from olas_planner.importing.columns.price_doubts import count_measures, line_totals, mixed_measures
from olas_planner.importing.columns.table_cells import Context as Context
from olas_planner.importing.columns.table_cells import TableCells
from olas_planner.importing.erp.flags import rows_not_for_buying, status_from_flags
from olas_planner.importing.erp.open_quantities import with_remainders
from olas_planner.importing.formats.cell_styles import Formatted
from olas_planner.importing.formats.grid import Cell
from olas_planner.importing.identity import NAMING_COLUMNS
from olas_planner.importing.tables.block import is_blank, rows_to_skip
from olas_planner.importing.tables.columnar import Columnar, map_distinct
from olas_planner.importing.values.cell_value import cell_text, plain_value, read_value, shown_text
from olas_planner.workbook.column import Column, Kind, Name, Sheet
from olas_planner.workbook.document import Value
from olas_planner.workbook.sheets import (
    BILL_OF_MATERIALS,
    DELIVERIES,
    DEMAND,
    LEAD_TIMES,
    OPEN_ORDERS,
    SCENARIOS,
    SETTINGS,
)

_STRUCK_WITH_THEIR_ROW = (Name.COMPONENT, Name.SUPPLIER, Name.PRICE, Name.DUE_DATE, Name.PRODUCT)
_KEPT_AS_TEXT = re.compile(r'="(.*)"|\'(\d.*)')
"""How CSV exports keep a spreadsheet from dropping the zeros of 00417."""


@dataclass
class Interpretation(TableCells):
    tables: list[Columnar] = field(default_factory=list)
    decisive: dict[int, str] = field(default_factory=dict)
    """The user's columns that decided which rows count."""

    def read(self, sheet: Sheet) -> None:
        layout = self.layout
        ours = [column for column in sheet.columns if column.name in layout.columns]
        placed = {layout.columns[c.name]: c for c in ours if layout.columns[c.name] >= 0}
        self.skipped = rows_to_skip(layout.block, placed)
        if not (layout.block.sealed or layout.is_format_1):
            self._skip_withdrawn()
        self.lines = [line for line in layout.block.body if line not in self.skipped]
        table = Columnar(layout, sheet, self.lines)
        for column in ours:
            self.context.step()
            self._read_column(table, column)
        prices = self.cells(table.origins[Name.PRICE]) if Name.PRICE in table.origins else []
        if prices:
            self._complete_prices(table, prices)
        if layout.borrowed:
            table.keep(_distinct_rows(table))
        else:
            self._carry_extras(table)
        if prices and not layout.borrowed:
            if not (layout.block.sealed or layout.is_format_1):
                count_measures(table)
            self.notes += (*mixed_measures(table, prices), *line_totals(table))
        self.tables += self._reshaped(table)

    def _complete_prices(self, table: Columnar, prices: list[Cell]) -> None:
        self.notes += note_price_units(table, prices, self.context.currency)
        check_charges(self, table)
        if not self.layout.has_our_name:
            qualifiers.deduct_discounts(self, table)
        if not (self.layout.block.sealed or self.layout.is_format_1):
            apply_pack_sizes(self, table)

    def _reshaped(self, table: Columnar) -> list[Columnar]:
        """What the table's kind still needs, and the rows that follow from it."""
        layout, sheet = self.layout, table.sheet
        if layout.block.sealed and sheet not in (SETTINGS, SCENARIOS):
            return [table]
        if layout.wide and sheet in (BILL_OF_MATERIALS, DEMAND):
            return [from_matrix(self, table)]
        if sheet is BILL_OF_MATERIALS:
            return [as_links(self, table)]
        if layout.wide:
            return [table] * (sheet is not LEAD_TIMES) + [distributions.spread(self, table)]
        if sheet in (SETTINGS, SCENARIOS) and not layout.missing:
            read_named_values(self, table)
        elif sheet is LEAD_TIMES and not layout.missing:
            self.notes += distributions.normalise(table, None)
        elif sheet in (DELIVERIES, OPEN_ORDERS) and not layout.is_format_1:
            table.served |= dict.fromkeys(status_from_flags(table), Name.STATUS)
            return [table] if layout.joined else with_remainders(table)
        return [table]

    def _skip_withdrawn(self) -> None:
        block, found = self.layout.block, rows_not_for_buying(self.layout)
        if lines := sorted(found.keys() - self.skipped.keys()):
            self.skipped |= dict.fromkeys(lines, "withdrawn")
            said = {
                found[line]: cell_text(block.grid.rows[line][found[line]]) for line in lines[::-1]
            }
            self.decisive |= dict.fromkeys(said, "leaving rows out")
            marks = (f"{quoted(text)} under {quoted(block.headers[c])}" for c, text in said.items())
            cause = f"Passed over for {' and '.join(marks)} or the like: {rows_listed(lines)}."
            self.warn(lines[0], found[lines[0]], cause, "To use such a row, clear that cell.")
        keys = {c for n, c in self.layout.columns.items() if n in _STRUCK_WITH_THEIR_ROW}
        struck = {line: c for line, c in block.grid.struck if c in keys and line in block.body}
        if lines := sorted(struck.keys() - self.skipped.keys()):
            self.skipped |= dict.fromkeys(lines, "withdrawn")
            cause = f"Passed over as struck through: {rows_listed(lines)}."
            self.warn(lines[0], struck[lines[0]], cause, "To use such a row, remove the line.")

    def _read_column(self, table: Columnar, column: Column) -> None:
        origin, period = self.layout.columns[column.name], self.context.period
        cells = qualifiers.qualified(self, column, origin)
        if column.kind is Kind.TEXT and self.layout.block.grid.separator:
            cells = map_distinct(_unguarded, cells)
        elif column.name in NAMING_COLUMNS:
            table.stored_as_text[column.name] = {
                tidy(shown_text(c)) for c in set(cells) if isinstance(c, str | Formatted)
            }
        notation = self.notation(column, cells, self.lines, origin)
        read = partial(read_value, column=column, notation=notation)
        table.values[column.name] = map_distinct(read, cells)
        if column.kind is Kind.SHARE and table.sheet is not LEAD_TIMES:
            table.values[column.name] = qualifiers.as_percent(
                self, column, origin, table.values[column.name]
            )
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
    keys = (Name.COMPONENT, Name.SUPPLIER, Name.POLICY, Name.PARENT)
    names = [name for name in keys if name in table.values]
    seen: dict[tuple[Value, ...], list[dict[str, Value]]] = defaultdict(list)
    rows = []
    for row in range(len(table.lines)):
        given = {name: each[row] for name, each in table.values.items() if each[row] is not None}
        earlier = seen[tuple(given.get(name) for name in names)]
        if not any(given.items() <= each.items() for each in earlier):
            earlier.append(given)
            rows.append(row)
    return rows
