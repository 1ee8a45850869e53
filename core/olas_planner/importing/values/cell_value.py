"""From one cell to the value that its column wants."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

from olas_planner.base.spelling import fold, folded, quoted, tidy
from olas_planner.importing.formats.cell_styles import Formatted
from olas_planner.importing.formats.grid import Cell
from olas_planner.importing.values.dates import (
    DAY_FIRST,
    date_of_number,
    date_readings,
    is_dotted,
    is_week,
    usual_readings,
)
from olas_planner.importing.values.durations import plain_duration
from olas_planner.importing.values.numbers import Amount, Units, parse_amount, parse_units
from olas_planner.importing.values.units import cost_per, duration_in
from olas_planner.workbook.column import Column, Kind, Name
from olas_planner.workbook.document import BadCell, Value

_NOTHING = re.compile(r"[-–—]*|#|null|none|nan|nat|\\n|\(blank\)", re.IGNORECASE)
_NO_DATE = re.compile(
    r"0+([-./]0+){2}( [0:]+)?|0{8}|false|open|pending|ouverte?|en cours|en attente|offen",
    re.IGNORECASE,
)
_NEVER = re.compile(r"9999-12-31|1753-01-01|0001-01-01|1900-01-0[01]|1899-12-3[01]")
"""What databases write in place of a date that has not come."""
_SHORTENED = re.compile(r"\d[.,]\d{1,5}E\+(09|[12]\d)")
_DAYS_AND_CLOCK = re.compile(r"(\d+)(?: days?,?)? (\d\d?):(\d\d):(\d\d)")
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_NO_UNITS = Units()
_NOT_YET = (Name.RECEIPT_DATE, Name.CONFIRMED_DATE)
_COSTS_PER_PERIOD = (Name.HOLDING_COST, Name.BACKLOG_COST)
_AMOUNTS = (Name.STOCK, Name.ORDER_MULTIPLE)
_CHOICE_WORDS = {
    "day": folded("days, daily, calendar day, calendar days, jour, jours, Tag, Tage"),
    "working day": folded(
        "working days, workday, workdays, business day, business days, jour ouvré, jours ouvrés, "
        "Arbeitstag, Arbeitstage, Werktag, Werktage"
    ),
    "week": folded("weeks, weekly, semaine, semaines, Woche, Wochen"),
    "required": folded("require, imposé, obligatoire, vorgeschrieben"),
    "excluded": folded("exclude, blocked, exclu, ausgeschlossen, gesperrt"),
}


@dataclass(frozen=True)
class Notation:
    """How a column is written. Marks and orders apply only to cells that could go either way."""

    decimal_comma: bool | None = None
    date_order: str | None = None
    swapped_dates: bool = False
    """A spreadsheet took days for months when it made date cells of this column."""
    from_1904: bool = False
    header_units: Units = field(default_factory=Units)
    period: str = "day"


def read_value(cell: Cell, column: Column, notation: Notation) -> Value:
    """The value in the column's type, None if blank, or a ``BadCell`` that says why not."""
    if isinstance(cell, BadCell):
        return cell
    if isinstance(cell, str):
        if cell.isascii() and cell.isalnum() and column.kind is Kind.TEXT:
            return cell  # Order numbers are most of a long file's distinct cells.
        cell = tidy(cell)
    if cell == "":
        return None
    if column.kind is Kind.TEXT:
        return _text(cell, column)
    if column.kind is Kind.ANY:
        return plain_value(cell)
    if column.words and fold(cell_text(cell)) in column.words:
        return fold(cell_text(cell))
    if isinstance(cell, str) and _NOTHING.fullmatch(cell):
        return None
    if column.kind is Kind.CHOICE:
        return _choice(cell_text(cell), column)
    if column.kind is Kind.DATE:
        day = _date(cell, notation)
        is_unset = column.name in _NOT_YET and _NEVER.match(cell_text(day))
        if column.name == Name.VALID_TO and isinstance(day, date) and is_week(cell_text(cell)):
            return day + timedelta(6 - day.weekday())
        return None if is_unset else day
    return _number(cell, column, notation)


def plain_value(cell: Cell) -> Value:
    """A cell that is carried along without being interpreted."""
    if isinstance(cell, str):
        return cell or None
    if isinstance(cell, bool | time | timedelta):
        return cell_text(cell)
    if isinstance(cell, datetime) and cell.time() == time():
        return cell.date()
    return float(cell) if isinstance(cell, int | Formatted) else cell


def cell_text(cell: Cell | None) -> str:
    """As a spreadsheet would show it unformatted: 417, never 417.0."""
    if isinstance(cell, BadCell):
        return cell.text
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e21 else f"{cell:.15g}"
    if isinstance(cell, datetime):
        return str(cell).removesuffix(" 00:00:00")
    return "" if cell is None else str(cell)


def amount_of(cell: Cell) -> Amount | None:
    """The number in a cell with its units, if it holds one."""
    if isinstance(cell, str):
        text = tidy(cell).translate(_FULL_WIDTH)
        if match := _DAYS_AND_CLOCK.fullmatch(text):
            days, hours, minutes, seconds = map(float, match.groups())
            length = days + hours / 24 + minutes / 1440 + seconds / 86400
            return Amount(length, length, Units(time="day"))
        return parse_amount(text)
    if isinstance(cell, timedelta):
        return Amount(cell / timedelta(1), cell / timedelta(1), Units(time="day"))
    if isinstance(cell, int | float) and not isinstance(cell, bool) and math.isfinite(cell):
        units = parse_units(cell.format.label) if isinstance(cell, Formatted) else None
        return Amount(float(cell), float(cell), (units or Units())._replace(percent=False))
    return None


def _text(cell: Cell, column: Column) -> Value:
    if isinstance(cell, date) and column.name == Name.COMPONENT:
        return BadCell(
            cell_text(cell),
            "This part number has been turned into a date.",
            "Format the cell as text and type the number again.",
        )
    if column.name in (Name.COMPONENT, Name.ORDER) and _SHORTENED.fullmatch(cell_text(cell)):
        return BadCell(
            cell_text(cell),
            f"A spreadsheet has shortened this number to {cell_text(cell)}, and digits are lost.",
            "Export the file again, and open it here without saving it in Excel first.",
        )
    return shown_text(cell)


def shown_text(cell: Cell) -> str:
    """A name as its cell shows it: 000417, where the number format adds the zeros."""
    return (isinstance(cell, Formatted) and cell.shown) or cell_text(cell)


def _choice(text: str, column: Column) -> Value:
    for choice in column.choices:
        if fold(text) == fold(choice) or fold(text) in _CHOICE_WORDS.get(choice, ()):
            return choice
    remedy = f"Write {' or '.join(column.choices)}."
    return BadCell(text, f"{quoted(text)} is not a choice for {column.name}.", remedy)


def _date(cell: Cell, notation: Notation) -> Value:
    if isinstance(cell, date):
        if notation.swapped_dates and cell.day <= 12:
            return date(cell.year, cell.day, cell.month)
        return date(cell.year, cell.month, cell.day)
    text = cell_text(cell)
    if _NO_DATE.fullmatch(text):
        return None
    if isinstance(cell, float | int) and math.isfinite(cell):
        if day := date_of_number(cell, from_1904=notation.from_1904):
            return day
    elif readings := date_readings(text, from_1904=notation.from_1904):
        order = notation.date_order or (DAY_FIRST if is_dotted(text) else "")
        if order in readings:
            return readings[order]
        days = sorted(usual_readings(readings))
        if len(days) == 1:
            return days[0]
        if days:
            cause = f"{quoted(text)} could be {' or '.join(map(spell_date, days))}."
            return BadCell(text, cause, f"Write it as {' or '.join(map(str, days))}.")
    return BadCell(text, f"{quoted(text)} is not a date.", "Write a date such as 2027-06-30.")


def spell_date(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def _number(cell: Cell, column: Column, notation: Notation) -> Value:
    if (
        type(cell) is float
        and (plain := _in_our_units(cell, _NO_UNITS, column, notation))
        and math.isfinite(plain)
    ):
        return plain
    text = cell_text(cell)
    amount = amount_of(cell)
    if amount and isinstance(cell, Formatted) and not _fits(amount.units, column):
        amount = amount._replace(units=Units())  # A format that was copied from another column.
    if (
        isinstance(cell, str)
        and column.kind is Kind.PERIODS
        and (not amount or amount.units.measure)
    ):
        amount = amount_of(plain_duration(text))
    if amount is None:
        if isinstance(cell, date):
            cause = f"This cell holds a date ({text}), but {column.name} is a number."
            return BadCell(text, cause, "Format the cell as a number and type it again.")
        return BadCell(text, f"{quoted(text)} is not a number.", "Write a single number.")
    # No share has thousands, so its only mark is the decimal mark.
    value = amount.value("," in text if column.kind is Kind.SHARE else notation.decimal_comma)
    if value is None:
        low, high = sorted(each for each in (amount.with_point, amount.with_comma) if each)
        cause = f"{quoted(text)} could be {low:g} or {high:.0f}."
        return BadCell(text, cause, f"Write it as {low:.4f} or {high:.0f}.")
    converted = _in_our_units(value, amount.units, column, notation)
    if converted is None:
        cause = f"{quoted(text)} is in a unit that does not fit {column.name}."
        return BadCell(text, cause, f"Write a plain number. {column.help}")
    return converted


def _fits(units: Units, column: Column) -> bool:
    if column.kind is Kind.PERIODS:
        return not (units.currency or units.measure or units.per)
    return column.kind is Kind.NUMBER and (not units.time or column.name in _COSTS_PER_PERIOD)


def _in_our_units(value: float, units: Units, column: Column, notation: Notation) -> float | None:
    header = notation.header_units
    unit = units.time or header.time
    if (units.per and column.name != Name.PRICE) or (
        units.measure and "quantity" not in column.name.lower() and column.name not in _AMOUNTS
    ):
        return None
    if column.kind is Kind.SHARE:
        if units.currency or units.time not in ("", "year"):
            return None
        return from_percent(value) if units.percent else value
    if units.percent or header.percent:
        return None
    if column.kind is Kind.PERIODS:
        return (
            None if units.currency else duration_in(notation.period, value, unit or notation.period)
        )
    if column.name in _COSTS_PER_PERIOD:
        return cost_per(notation.period, value, unit or notation.period)
    if column.name in (Name.HISTORY_WINDOW, Name.DORMANT_AFTER) and unit:
        return value * 12 if unit == "year" else duration_in("month", value, unit)
    return None if units.time else value


def from_percent(value: float) -> float:
    """Exactly the share that the same digits give when written as a fraction."""
    digits, _, exponent = repr(value).partition("e")
    return float(f"{digits}e{int(exponent or 0) - 2}")


def as_share(value: Value, cell: Cell, column: Column, notation: Notation) -> Value:
    """Takes a lone 25 for 25%. A share with no maximum may truly be some hundred percent."""
    if column.kind is not Kind.SHARE or not isinstance(value, float) or is_percent(cell):
        return value
    is_capped = column.maximum or notation.header_units.percent
    is_hundredths = 1 < abs(value) <= 100 if is_capped else 5 <= value <= 100
    return from_percent(value) if is_hundredths else value


def is_percent(cell: Cell) -> bool:
    """Whether the cell shows a percent sign."""
    return cell.format.percent if isinstance(cell, Formatted) else "%" in cell_text(cell)
