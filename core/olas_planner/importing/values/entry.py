"""Reading a cell that the user types or pastes."""

from collections.abc import Collection

from olas_planner.importing.values.cell_value import Notation, amount_of, as_share, read_value
from olas_planner.importing.values.dates import DAY_FIRST, MONTH_FIRST, YEAR_FIRST
from olas_planner.importing.values.notation import Doubt, decide_date_order, decimal_marks
from olas_planner.workbook.column import Column, Kind
from olas_planner.workbook.document import Value


def parse_entry(
    text: str,
    column: Column,
    *,
    decimal_comma: bool | None = None,
    day_first: bool | None = None,
    period: str = "day",
) -> Value:
    """The value in the column's type, None if blank, or a ``BadCell`` that says why not.

    ``decimal_comma`` and ``day_first`` settle only what could go either way, such as 1,375 and
    01/02/2027. ``3 weeks`` is converted to ``period``. ``Kind.ANY`` gives text: pass the column
    or setting that the row names instead.
    """
    notation = entry_notation([text], column.kind, decimal_comma, day_first, period)
    return read_entry(text, column, notation)


def entry_notation(
    texts: Collection[str], kind: Kind, comma: bool | None, day_first: bool | None, period: str
) -> Notation:
    """As the texts prove, else as the user writes. Where they disagree, it is left open."""
    if kind is Kind.DATE:
        order = decide_date_order(
            texts, {True: DAY_FIRST, False: MONTH_FIRST, None: None}[day_first]
        )
        if isinstance(order, Doubt):
            order = YEAR_FIRST if YEAR_FIRST in order.options else None
        return Notation(date_order=order)
    if marks := decimal_marks(texts if kind in (Kind.NUMBER, Kind.PERIODS) else ()):
        comma = None if len(marks) > 1 else "comma" in marks
    return Notation(comma, period=period)


def read_entry(text: str, column: Column, notation: Notation) -> Value:
    value = as_share(read_value(text, column, notation), text, column, notation)
    if isinstance(value, float) and (amount := amount_of(text)) and amount.units.per:
        return value / amount.units.per
    return value
