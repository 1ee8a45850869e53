"""What stands beside or above a cell and changes its meaning, such as a unit or a discount."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from datetime import timedelta
from itertools import accumulate, repeat

from olas_planner.base.spelling import fold, folded, quoted, tidy, words
from olas_planner.importing.columns.table_cells import TableCells
from olas_planner.importing.formats.grid import Cell
from olas_planner.importing.tables.block import is_blank
from olas_planner.importing.tables.columnar import Columnar, map_distinct
from olas_planner.importing.tables.headings import heading_keys, heading_units
from olas_planner.importing.tables.names_above import goes_on
from olas_planner.importing.tables.titles import source_cells
from olas_planner.importing.values.cell_value import amount_of, cell_text, from_percent, is_percent
from olas_planner.importing.values.dates import is_week
from olas_planner.importing.values.durations import plain_duration, upper_end
from olas_planner.importing.values.notation import Doubt
from olas_planner.importing.values.numbers import Units
from olas_planner.importing.values.question import BARE_NUMBERS, BLANK_NAMES, DISCOUNT
from olas_planner.importing.values.units import time_unit_of
from olas_planner.workbook.column import Column, Kind, Name
from olas_planner.workbook.document import BadCell, Value

_DISCOUNTS = folded(
    "Discount, Disc., Line discount, Remise, Rabatt, Nachlass, Sconto, Descuento, Desconto, Korting"
)
_ALREADY_NET = folded("net, netto, nettopreis, netpr, rate")
_UNIT_WORDS = folded("unit, uom, einheit, unidad, period")
_TEMPLATES = folded("Product template, product_tmpl_id, Modèle de produit, Produktvorlage")
_VARIANTS = folded("Product variant, product_id, Variante de produit, Produktvariante")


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
    if column.kind is Kind.DATE:
        _note_weeks(source, origin, cells)
    is_name = column.required and column.name in (Name.COMPONENT, Name.SUPPLIER, Name.PARENT)
    if is_name and origin >= 0 and not (layout.block.sealed or layout.is_format_1 or layout.joined):
        return _with_blanks_settled(source, column, origin, cells)
    return cells


def _note_weeks(source: TableCells, origin: int, cells: list[Cell]) -> None:
    weeks = (c for c in cells[:200] if isinstance(c, str) and is_week(tidy(c)))
    if (week := next(weeks, None)) is not None:
        cause = f"A week such as {quoted(week)} counts as its Monday, so it may be days off."
        source.warn(source.lines[cells.index(week)], origin, cause, "Give dates if you have them.")


def _with_blanks_settled(
    source: TableCells, column: Column, origin: int, cells: list[Cell]
) -> list[Cell]:
    """A pivot table or a tidy sheet gives a name on the first of its rows only."""
    layout, share = source.layout, source.layout.block.share
    if "" not in cells:
        return cells
    whole = source_cells(layout.block, origin)
    blanks = [row for row, cell in enumerate(cells) if is_blank(cell)]
    is_habit = goes_on(layout, origin) and not (share and column.name == Name.SUPPLIER)
    if is_blank(whole[0]) or not (
        is_habit or (4 * len(blanks) >= len(cells) and not layout.has_our_name)
    ):
        return cells
    filled = list(accumulate(whole, _or_above))
    filled = [filled[line - layout.block.body.start] for line in source.lines]
    above = quoted(tidy(cell_text(filled[blanks[0]])))
    text = f"The name is blank in {len(blanks):,} of the rows, first under {above}."
    options = {"as above": "the name above goes on", "missing": "the name is missing"}
    place, likeliest = (
        (column.name, source.lines[blanks[0]], origin),
        "as above" if is_habit else "missing",
    )
    answer = source.ask(Doubt(BLANK_NAMES, "", text, options), *place, likeliest)
    return cells if answer == "missing" else filled


def _or_above(above: Cell, cell: Cell) -> Cell:
    return above if is_blank(cell) else cell


def _lead_times(source: TableCells, column: Column, origin: int, cells: list[Cell]) -> list[Cell]:
    """In plain words, with their rows' units, and a quoted range at its upper end."""
    if str in set(map(type, cells)):
        cells = map_distinct(_in_plain_words, cells)
    if column.name not in (Name.SHORTEST, Name.MOST_LIKELY, Name.LEAD_TIME):
        ends = map_distinct(lambda c: (isinstance(c, str) and upper_end(c)) or c, cells)
        for row in [row for row, cell in enumerate(cells) if cell != ends[row]][:1]:
            cause = f"A range such as {quoted(cell_text(cells[row]))} counts as its upper end."
            remedy = "To use the whole range, fill in Shortest, Most likely and Longest."
            source.warn(source.lines[row], origin, cause, remedy)
        cells = from_seconds(ends) if column.name == Name.QUOTED_LEAD_TIME else ends
    if (c := _unit_column(source, origin)) is not None:
        source.absorbed[c] = f"unit of {column.name}"
        cells = list(map(with_unit, cells, source.cells(c)))
    return _with_bare_numbers_settled(source, column, origin, cells)


def _in_plain_words(cell: Cell) -> Cell:
    if not isinstance(cell, str) or ((amount := amount_of(cell)) and not amount.units.measure):
        return cell
    plain = plain_duration(tidy(cell))
    return plain if amount_of(plain) or upper_end(plain) else cell


def _unit_column(source: TableCells, origin: int) -> int | None:
    """Of those that hold units of time, the nearest to the right. A lone M may mean metres."""
    found = []
    for c, header in source.free().items():
        texts = [cell_text(cell) for cell in source.layout.block.sample(c)]
        is_named = c == origin + 1 or any(word in fold(header) for word in _UNIT_WORDS)
        units = [text for text in texts if time_unit_of(text) and (is_named or len(text) > 2)]
        if 2 * len(units) > len(texts) and not source.layout.block.sealed:
            found.append(c)
    return min(found, key=lambda c: (c < origin, abs(c - origin)), default=None)


def _with_bare_numbers_settled(
    source: TableCells, column: Column, origin: int, cells: list[Cell]
) -> list[Cell]:
    """An 8 between "6 weeks" and "3 weeks" is hardly in days."""
    amounts = {cell: amount for cell in set(cells) if (amount := amount_of(cell))}
    units = {amount.units.time for amount in amounts.values()}
    period = heading_units(source.layout.header(column.name)).time or source.context.period
    others = units - {"", period}
    if "" not in units or not others or heading_units(source.layout.header(column.name)).time:
        return cells
    bare = [
        row for row, cell in enumerate(cells) if cell in amounts and not amounts[cell].units.time
    ]
    counts = Counter(amounts[cell].units.time for cell in cells if cell in amounts)
    unit = max(sorted(others), key=counts.__getitem__)
    is_usual = counts[unit] >= len(bare) + counts[period]
    if source.layout.has_our_name and not is_usual:
        return cells
    figure = cell_text(cells[bare[0]])
    text = f"{quoted(figure)} has no unit, where other lead times are in {unit}s."
    options = {"as the others": f"{figure} {unit}s", "periods": f"{figure} {period}s"}
    likeliest = "as the others" if is_usual and not source.layout.is_format_1 else "periods"
    place = (column.name, source.lines[bare[0]], origin)
    if source.ask(Doubt(BARE_NUMBERS, "", text, options), *place, likeliest) == "periods":
        return cells
    return map_distinct(lambda cell: with_unit(cell, unit), cells)


def as_percent(source: TableCells, column: Column, origin: int, values: list[Value]) -> list[Value]:
    """In a column of duties, a bare 4.5 is percent, and then so is a bare 0.5."""
    cells = source.cells(origin)
    bare = {
        c: v
        for c, v in zip(cells, values, strict=True)
        if isinstance(v, float) and not is_percent(c)
    }
    is_said = heading_units(source.layout.header(column.name)).percent
    large = next((cell for cell, value in bare.items() if 1 < value <= 100), None)
    if source.layout.block.sealed or not (is_said or large):
        return values
    if not is_said and large:
        cause = (
            f"{column.name} {quoted(cell_text(large))} was read as percent, like all bare figures "
            "here."
        )
        source.warn(source.lines[cells.index(large)], origin, cause, "Write % after them.")
    return [from_percent(bare[c]) if c in bare else v for c, v in zip(cells, values, strict=True)]


def with_unit(cell: Cell, unit: Cell) -> Cell:
    """A bare figure with its row's unit written after it."""
    amount = amount_of(cell)
    if amount is None or amount.units.time:
        return cell
    # Three decimals in text would be taken for thousands.
    figure = f"{cell:.6f}" if isinstance(cell, float) else cell_text(cell)
    return _in_plain_words(f"{figure} {cell_text(unit)}")


def from_seconds(cells: list[Cell]) -> list[Cell]:
    """frePPLe can export durations in seconds, which are then all whole hours and far too long."""
    amounts = {cell: amount_of(cell) for cell in set(cells) if cell != ""}
    seconds = {cell: a.with_point or 0 for cell, a in amounts.items() if a and a.units == Units()}
    if len(seconds) < len(amounts) or any(each % 3600 or each < 0 for each in seconds.values()):
        return cells
    if max(seconds.values(), default=0) < timedelta(1).total_seconds():
        return cells
    return [timedelta(seconds=min(seconds[cell], 1e12)) if cell != "" else cell for cell in cells]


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
            source.absorbed[origin] = "discount"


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
    is_hundredths = "%" in header + cell_text(cell) and not may_be_share and "percent" in options
    likeliest = "percent" if is_hundredths else "share" if is_percent(cell) else "ignore"
    text = f"The price {price:g} has {cell_text(cell)} under {quoted(header)}."
    return Doubt(DISCOUNT, cell, text, options), likeliest if likeliest in options else "ignore"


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
