"""What stands beside or above a cell and changes its meaning, such as a unit or a discount."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import timedelta
from itertools import accumulate, repeat

from olas_planner.base.spelling import fold, folded, quoted, tidy, words
from olas_planner.importing.columns.table_cells import TableCells
from olas_planner.importing.formats.grid import Cell
from olas_planner.importing.tables.block import is_blank
from olas_planner.importing.tables.columnar import Columnar, map_distinct
from olas_planner.importing.tables.headings import heading_keys
from olas_planner.importing.values.cell_value import amount_of, cell_text
from olas_planner.importing.values.notation import Doubt
from olas_planner.importing.values.numbers import Units
from olas_planner.importing.values.question import BLANK_NAMES, DISCOUNT
from olas_planner.importing.values.units import time_unit_of
from olas_planner.workbook.column import Column, Kind, Name
from olas_planner.workbook.document import BadCell, Value

_DISCOUNTS = folded("Discount, Disc., Line discount, Remise, Rabatt, Nachlass")
_ALREADY_NET = folded("net, netto, nettopreis, netpr, rate")
_UNIT_WORDS = folded("unit, units, uom, unité, einheit, zeiteinheit")
_TEMPLATES = folded("Product template, product_tmpl_id, Modèle de produit, Produktvorlage")
_VARIANTS = folded("Product variant, product_id, Variante de produit, Produktvariante")
_RANGE = re.compile(r"(\d+) ?(?:-|–|to|à|bis) ?(?=(\d+))", re.IGNORECASE)


def qualified(source: TableCells, column: Column, origin: int) -> list[Cell]:
    """The cells of one of our columns, completed by their neighbours."""
    cells, layout = source.cells(origin), source.layout
    if column.kind is Kind.PERIODS:
        return _lead_times(source, column, origin, cells)
    # An Odoo price is for all variants of its template, unless it names one.
    if column.name == Name.COMPONENT and fold(layout.header(column.name)) in _TEMPLATES:
        for c in [c for c, header in source.free().items() if fold(header) in _VARIANTS][:1]:
            pairs = zip(source.cells(c), cells, strict=True)
            cells = [template if is_blank(own) else own for own, template in pairs]
    is_name = column.required and column.name in (Name.COMPONENT, Name.SUPPLIER)
    if is_name and not (layout.has_our_name or layout.joined):
        return _with_blanks_settled(source, column, origin, cells)
    return cells


def _with_blanks_settled(
    source: TableCells, column: Column, origin: int, cells: list[Cell]
) -> list[Cell]:
    """A pivot table or a tidy sheet gives a name on the first of its rows only."""
    blanks = [row for row, cell in enumerate(cells) if is_blank(cell)]
    if not blanks or blanks[0] == 0 or 4 * len(blanks) < len(cells):
        return cells
    above = quoted(tidy(cell_text(cells[blanks[0] - 1])))
    text = f"The name is blank in {len(blanks):,} of the rows, first under {above}."
    options = {"as above": "the name above goes on", "missing": "the name is missing"}
    doubt = Doubt(BLANK_NAMES, "", text, options)
    if source.ask(doubt, column.name, source.lines[blanks[0]], origin, "missing") == "missing":
        return cells
    return list(accumulate(cells, _or_above))


def _or_above(above: Cell, cell: Cell) -> Cell:
    return above if is_blank(cell) else cell


def _lead_times(source: TableCells, column: Column, origin: int, cells: list[Cell]) -> list[Cell]:
    """With their rows' units, and a quoted range at its upper end."""
    if column.name == Name.QUOTED_LEAD_TIME:
        ends = map_distinct(upper_end, cells)
        for row in [row for row, cell in enumerate(cells) if cell != ends[row]][:1]:
            cause = f"A range such as {quoted(cell_text(cells[row]))} counts as its upper end."
            remedy = "To use the whole range, fill in Shortest, Most likely and Longest."
            source.warn(source.lines[row], origin, cause, remedy)
        cells = from_seconds(ends)
    for c, header in source.free().items():
        if not _UNIT_WORDS.isdisjoint(words(header)):
            units = [time_unit_of(cell_text(cell)) for cell in source.layout.block.sample(c)]
            if 2 * sum(map(bool, units)) > len(units):
                source.absorbed.add(c)
                return list(map(with_unit, cells, source.cells(c)))
    return cells


def with_unit(cell: Cell, unit: Cell) -> Cell:
    """A bare figure with its row's unit written after it."""
    amount = amount_of(cell)
    if amount is None or amount.units.time:
        return cell
    # Three decimals in text would be taken for thousands.
    figure = f"{cell:.6f}" if isinstance(cell, float) else cell_text(cell)
    return f"{figure} {cell_text(unit)}"


def from_seconds(cells: list[Cell]) -> list[Cell]:
    """frePPLe can export durations in seconds, which are then all whole hours and far too long."""
    amounts = {cell: amount_of(cell) for cell in set(cells) if cell != ""}
    seconds = {cell: a.with_point or 0 for cell, a in amounts.items() if a and a.units == Units()}
    if len(seconds) < len(amounts) or any(each % 3600 or each < 0 for each in seconds.values()):
        return cells
    if max(seconds.values(), default=0) < timedelta(1).total_seconds():
        return cells
    return [timedelta(seconds=min(seconds[cell], 1e12)) if cell != "" else cell for cell in cells]


def upper_end(cell: Cell) -> Cell:
    """``6 weeks`` of ``4-6 weeks``."""
    if isinstance(cell, str) and (match := _RANGE.match(text := tidy(cell))):
        rest = text[match.end() :]
        if int(match[1]) < int(match[2]) and amount_of(rest):
            return rest
    return cell


def deduct_discounts(source: TableCells, table: Columnar) -> None:
    """Unless the price's header says that it is net already."""
    free, prices = source.free(), table.values[Name.PRICE]
    found = [c for c, text in free.items() if _DISCOUNTS & heading_keys(text.replace("%", ""))]
    if not found or not _ALREADY_NET.isdisjoint(words(source.layout.header(Name.PRICE))):
        return
    cells = source.cells(origin := found[0])
    if doubted := doubt_discount(free[origin], prices, cells):
        doubt, likeliest = doubted
        line = source.lines[cells.index(doubt.example)]
        if (way := source.ask(doubt, Name.PRICE, line, origin, likeliest) or likeliest) != "ignore":
            table.values[Name.PRICE] = list(map(discounted, prices, cells, repeat(way)))
            source.absorbed.add(origin)


def doubt_discount(
    header: str, prices: Sequence[Value], cells: Sequence[Cell]
) -> tuple[Doubt, str] | None:
    """With the likeliest answer. Only a percent sign shows what kind of figure a discount is."""
    figures = [_figure(cell) or 0 for cell in cells]
    rows = zip(prices, cells, figures, strict=True)
    example = next(((p, cell, d) for p, cell, d in rows if isinstance(p, float) and d), None)
    if example is None:
        return None
    price, cell, figure = example
    # A cell that a spreadsheet shows as 20% holds 0.2.
    may_be_share = max(figures) < 1 and "%" not in cell_text(cell)
    offs = {
        "percent": f"{figure:g}%",
        "share": f"{figure * 100:g}%" * may_be_share,
        "amount": f"{figure:g}",
    }
    options = {
        way: f"{_less(price, figure, way):g} ({off} off)"
        for way, off in offs.items()
        if off and _less(price, figure, way) > 0
    }
    options["ignore"] = f"{price:g} (nothing off)"
    is_percent = "%" in header + cell_text(cell) and not may_be_share and "percent" in options
    text = f"The price {price:g} has {cell_text(cell)} under {quoted(header)}."
    return Doubt(DISCOUNT, cell, text, options), "percent" if is_percent else "ignore"


def discounted(price: Value, cell: Cell, way: str) -> Value:
    if not isinstance(price, float) or not tidy(cell_text(cell)).strip("-–"):
        return price
    if (figure := _figure(cell)) is None:
        cause = f"This row's discount, {quoted(cell_text(cell))}, is not a number."
        return BadCell(cell_text(price), cause, "Enter the price after discount.")
    return _less(price, figure, way)


def _figure(cell: Cell) -> float | None:
    """No discount has thousands, so its only mark is the decimal mark; its sign says nothing."""
    amount = amount_of(cell)
    value = amount.value("," in cell_text(cell)) if amount else None
    return None if value is None else abs(value)


def _less(price: float, figure: float, way: str) -> float:
    off = {"percent": price * figure / 100, "share": price * figure, "amount": figure}[way]
    return round(price - off, 10)
