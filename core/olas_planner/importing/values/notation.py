"""Deciding from all of a column's cells how its numbers and dates are written."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from datetime import date
from typing import NamedTuple

from olas_planner.base.spelling import quoted, tidy
from olas_planner.importing.formats.grid import Cell
from olas_planner.importing.values.cell_value import amount_of, spell_date
from olas_planner.importing.values.dates import (
    DAY_FIRST,
    MONTH_FIRST,
    YEAR_FIRST,
    date_readings,
    is_dotted,
    usual_readings,
)
from olas_planner.importing.values.question import DATE_ORDER, DECIMAL_MARK, SWAPPED_DATES


class Doubt(NamedTuple):
    topic: str
    example: Cell
    text: str
    options: Mapping[str, str]


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The marks that some cell proves, as 13,75 does and 1,375 does not."""
    amounts = (amount_of(cell) for cell in cells if isinstance(cell, str))
    return {
        "point" if amount.with_comma is None else "comma"
        for amount in amounts
        if amount and None in (amount.with_point, amount.with_comma)
    }


def decide_decimal_mark(
    cells: Collection[Cell], marks_nearby: Callable[[], set[str]], separator: str
) -> str | Doubt | None:
    """``point`` or ``comma``; None if it makes no difference."""
    texts = [cell for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell)]
    unclear = {text: a for text in texts if (a := amount_of(text)) and a.ambiguous}
    if not unclear:
        return None
    marks = decimal_marks(texts) or marks_nearby()
    if len(marks) == 1:
        return next(iter(marks))
    if not marks and separator == "," and not any("," in text for text in unclear):
        return "point"
    example, amount = next(iter(unclear.items()))
    options = {"point": f"{amount.with_point:g}", "comma": f"{amount.with_comma:g}"}
    sizes = sorted(options, key=lambda mark: abs(float(options[mark])))
    options[sizes[0]] += f" (decimal {sizes[0]})"
    options[sizes[1]] += " (a separator of thousands)"
    text = f"{quoted(tidy(example))} could be {' or '.join(options[mark] for mark in sizes)}."
    return Doubt(DECIMAL_MARK, example, text, options)


def decide_date_order(cells: Collection[Cell], habit: str | None = None) -> str | Doubt | None:
    """One of the orders, or the user's ``habit`` if no cell tells; None if it does not matter."""
    readings = _ordered_readings(cells)
    if _could_be_year_first(list(readings.values()), all("-" in text for text in readings)):
        example = max(readings, key=lambda text: len(set(readings[text].values())))
        return _order_doubt(example, readings[example])
    unclear = [text for text, found in readings.items() if len(usual_readings(found)) > 1]
    if not unclear:
        return None
    usual = [found.keys() - {YEAR_FIRST} for found in readings.values()]
    proved = {order for orders in usual if len(orders) == 1 for order in orders}
    if len(proved) == 1:
        return proved.pop()
    if not proved and all(map(is_dotted, unclear)):
        return DAY_FIRST
    if not proved and habit:
        return habit
    found = readings[unclear[0]]
    return _order_doubt(unclear[0], {order: found[order] for order in (DAY_FIRST, MONTH_FIRST)})


def doubt_swapped_dates(cells: Collection[Cell]) -> Doubt | None:
    """Excel turns 03/04 into a date by its own order, and leaves as text what does not fit it."""
    dates = [cell for cell in cells if isinstance(cell, date)]
    telling = [day for day in dates if day.day != day.month]
    if len(telling) < 3 or any(day.day > 12 for day in dates):
        return None
    readings = _ordered_readings(cells).values()
    if not readings or any({DAY_FIRST, MONTH_FIRST} <= found.keys() for found in readings):
        return None
    example = telling[0]
    kept, swapped = spell_date(example), spell_date(date(example.year, example.day, example.month))
    text = (
        "Only the dates up to the 12th of a month are date cells here, so a spreadsheet may have "
        f"swapped day and month: {kept} could be {swapped}."
    )
    return Doubt(SWAPPED_DATES, example, text, {"yes": swapped, "no": kept})


def _ordered_readings(cells: Iterable[Cell]) -> dict[str, dict[str, date]]:
    found = {cell: date_readings(tidy(cell)) for cell in cells if isinstance(cell, str)}
    return {text: each for text, each in found.items() if each and "" not in each}


def _could_be_year_first(readings: list[dict[str, date]], dashed: bool) -> bool:
    """Read day first, 24-01-05 to 24-03-28 would be spread over decades, or long ago."""
    if not readings or not all(YEAR_FIRST in found for found in readings):
        return False
    years = [found[YEAR_FIRST].year for found in readings]
    usual = [day.year for found in readings for day in usual_readings(found)]
    if all(2015 < year < 2040 for year in years) and min(usual, default=0) < 2015 and dashed:
        return True
    return not usual or max(usual) - min(usual) > max(years) - min(years) + 5


def _order_doubt(example: str, readings: Mapping[str, date]) -> Doubt:
    options = {order: spell_date(day) for order, day in readings.items()}
    text = f"{quoted(tidy(example))} could be {' or '.join(dict.fromkeys(options.values()))}."
    return Doubt(DATE_ORDER, example, text, options)
