"""Moving a price's currency and its "per 100" into the columns that the checks look at."""

from __future__ import annotations

from collections.abc import Sequence

from olas_planner.base.faults import Fault
from olas_planner.base.spelling import quoted
from olas_planner.importing.formats.grid import Cell
from olas_planner.importing.tables.columnar import Columnar, map_distinct
from olas_planner.importing.tables.headings import heading_units
from olas_planner.importing.tables.titles import currency_above
from olas_planner.importing.values.cell_value import amount_of, cell_text
from olas_planner.importing.values.numbers import Units
from olas_planner.importing.values.units import SHARED_SIGNS, currency_of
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
        if isinstance(cell, str) and not cell.replace(".", "").replace(",", "").isdecimal()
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


def _code(currency: Value, *nearby: Value) -> Value:
    """The ISO code. A $ is the dollar that is named nearby, else the US one."""
    if not isinstance(currency, str):
        return currency
    code = currency_of(currency) or currency
    sharing = SHARED_SIGNS.get(code, (code,))
    return next((each for each in nearby if each in sharing), sharing[0])
