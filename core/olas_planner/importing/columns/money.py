"""Moving a price's currency and its "per 100" into the columns that the checks look at."""

from __future__ import annotations

from collections.abc import Sequence

from olas_planner.base.faults import Fault
from olas_planner.base.spelling import quoted
from olas_planner.importing.columns.table_cells import TableCells
from olas_planner.importing.formats.cell_styles import Formatted
from olas_planner.importing.formats.grid import Cell
from olas_planner.importing.tables.columnar import Columnar, map_distinct
from olas_planner.importing.tables.headings import heading_units
from olas_planner.importing.tables.titles import currency_above
from olas_planner.importing.values.cell_value import amount_of, cell_text
from olas_planner.importing.values.numbers import Units
from olas_planner.importing.values.units import currency_code
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import BadCell, Value


def note_price_units(table: Columnar, cells: Sequence[Cell], home_currency: str) -> list[Fault]:
    """Fills Currency and Price unit from what the price cells, their header or a title say."""
    header = heading_units(table.layout.header(Name.PRICE))
    if Name.CURRENCY not in table.values and not header.currency:
        header = header._replace(currency=currency_above(table.layout.block))
    if Name.CURRENCY in table.values:
        codes = {each: _code(each, home_currency) for each in set(table.values[Name.CURRENCY])}
        table.values[Name.CURRENCY] = [codes[each] for each in table.values[Name.CURRENCY]]
    marked: dict[Cell, Units] = {
        cell: amount.units
        for cell in set(cells)
        if _may_have_units(cell)
        if (amount := amount_of(cell)) and (amount.units.currency or amount.units.per)
    }
    if not (marked or header.currency or header.per):
        return []
    overruled = []
    prices = table.values[Name.PRICE]
    currencies, price_units = table.column(Name.CURRENCY), table.column(Name.PRICE_UNIT)
    for row, units in enumerate(map_distinct(lambda cell: marked.get(cell, Units()), cells)):
        if prices[row] is None:
            continue
        stated = currencies[row]
        # A header's currency is that of the amounts under it, whatever the order's was.
        if stated and isinstance(cells[row], Formatted):
            units = units._replace(currency="")  # One format often covers a whole column.
        if sign := units.currency or header.currency:
            currencies[row] = _code(sign, stated, header.currency, home_currency)
            overruled += [row] * (not units.currency and stated not in (None, currencies[row]))
        per = units.per or header.per
        if (units.currency and stated not in (None, currencies[row])) or (
            per and price_units[row] not in (None, per)
        ):
            text = cell_text(cells[row])
            cause = f"{quoted(text)} disagrees with this row's currency or price unit."
            prices[row] = BadCell(text, cause, "Correct one of the two.")
        price_units[row] = price_units[row] or per
    for name, values in ((Name.CURRENCY, currencies), (Name.PRICE_UNIT, price_units)):
        if any(values):
            table.values[name] = values
            table.origins.setdefault(name, table.origins[Name.PRICE])
    cause = f"Prices were taken to be in {header.currency}, as their header says, but this differs."
    return [
        table.note(row, Name.CURRENCY, cause, "Correct one of the two.") for row in overruled[:1]
    ]


def _may_have_units(cell: Cell) -> bool:
    if isinstance(cell, str):
        return not cell.replace(".", "").replace(",", "").isdecimal()
    return isinstance(cell, Formatted)


def check_charges(source: TableCells, table: Columnar) -> None:
    """Freight and Order cost count in the price's currency, so they must not name another."""
    currencies, home = table.column(Name.CURRENCY), source.context.currency
    for name in table.origins.keys() & {Name.FREIGHT, Name.ORDER_COST}:
        header = heading_units(table.layout.header(name)).currency
        for row, cell in enumerate(source.cells(table.origins[name])):
            amount = amount_of(cell) if _may_have_units(cell) else None
            sign, own = (amount and amount.units.currency) or header, currencies[row] or home
            if sign and own and table.values[name][row] and _code(sign, own) != _code(own):
                cause = f"This {name.lower()} is in {sign}, but the price is in {own}."
                table.values[name][row] = BadCell(cell_text(cell), cause, f"Convert it to {own}.")


def _code(currency: Value, *nearby: Value) -> Value:
    return currency_code(currency, *nearby) if isinstance(currency, str) else currency
