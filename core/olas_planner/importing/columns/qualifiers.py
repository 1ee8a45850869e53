"""What stands beside or above a cell and changes its meaning, such as a unit or a discount."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from datetime import timedelta

from olas_planner.base.spelling import fold, folded, quoted, tidy, words
from olas_planner.importing.formats.grid import Cell
from olas_planner.importing.tables.block import is_blank
from olas_planner.importing.tables.headings import heading_keys
from olas_planner.importing.tables.layout import Layout
from olas_planner.importing.values.cell_value import amount_of, cell_text
from olas_planner.importing.values.notation import Doubt
from olas_planner.importing.values.numbers import Units
from olas_planner.importing.values.question import BLANK_NAMES, DISCOUNT
from olas_planner.importing.values.units import time_unit_of
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import BadCell, Value

_DISCOUNTS = folded("Discount, Disc., Line discount, Remise, Rabatt, Nachlass")
_ALREADY_NET = folded("net, netto, nettopreis, netpr, rate")
_UNIT_WORDS = folded("unit, units, uom, unité, einheit, zeiteinheit")
_TEMPLATES = folded("Product template, product_tmpl_id, Modèle de produit, Produktvorlage")
_VARIANTS = folded("Product variant, product_id, Variante de produit, Produktvariante")
_RANGE = re.compile(r"(\d+) ?(?:-|–|to|à|bis) ?(?=(\d+))", re.IGNORECASE)


def doubt_blank_names(cells: Sequence[Cell]) -> Doubt | None:
    """A pivot table or a tidy sheet gives a name on the first of its rows only."""
    blanks = [row for row, cell in enumerate(cells) if is_blank(cell)]
    if not blanks or blanks[0] == 0 or 4 * len(blanks) < len(cells):
        return None
    above = quoted(tidy(cell_text(cells[blanks[0] - 1])))
    text = f"The name is blank in {len(blanks):,} of the rows, first under {above}."
    options = {"as above": "the name above goes on", "missing": "the name is missing"}
    return Doubt(BLANK_NAMES, cells[blanks[0]], text, options)


def filled_down(cells: Sequence[Cell]) -> list[Cell]:
    filled = list(cells[:1])
    for cell in cells[1:]:
        filled.append(filled[-1] if is_blank(cell) else cell)
    return filled


def variant_column(layout: Layout) -> int | None:
    """An Odoo price is for all variants of its template, unless it names one."""
    if fold(layout.header(Name.COMPONENT)) not in _TEMPLATES:
        return None
    return next((c for c, header in _free(layout) if fold(header) in _VARIANTS), None)


def time_unit_column(layout: Layout) -> int | None:
    """A column that says days or weeks for each row's lead times."""
    for c, header in _free(layout):
        if not _UNIT_WORDS.isdisjoint(words(header)):
            units = [cell_text(cell) for cell in layout.block.sample(c)]
            if units and 2 * sum(bool(time_unit_of(unit)) for unit in units) > len(units):
                return c
    return None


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


def discount_column(layout: Layout) -> int | None:
    """Unless the price's header says that it is net already."""
    if not _ALREADY_NET.isdisjoint(words(layout.header(Name.PRICE))):
        return None
    found = (c for c, text in _free(layout) if _DISCOUNTS & heading_keys(text.replace("%", "")))
    return next(found, None)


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


def _free(layout: Layout) -> Iterator[tuple[int, str]]:
    taken = {*layout.columns.values(), *layout.wide}
    return ((c, header) for c, header in layout.block.headers.items() if c not in taken)


def _figure(cell: Cell) -> float | None:
    """No discount has thousands, so its only mark is the decimal mark; its sign says nothing."""
    amount = amount_of(cell)
    value = amount.value("," in cell_text(cell)) if amount else None
    return None if value is None else abs(value)


def _less(price: float, figure: float, way: str) -> float:
    off = {"percent": price * figure / 100, "share": price * figure, "amount": figure}[way]
    return round(price - off, 10)
