"""Reading a cell that the user types or pastes."""

from olas_planner.importing.values.cell_value import Notation, amount_of, as_share, read_value
from olas_planner.importing.values.dates import DAY_FIRST, MONTH_FIRST
from olas_planner.workbook.column import Column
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
    order = None if day_first is None else DAY_FIRST if day_first else MONTH_FIRST
    notation = Notation(decimal_comma, order, period=period)
    value = as_share(read_value(text, column, notation), text, column, notation)
    if isinstance(value, float) and (amount := amount_of(text)) and amount.units.per:
        return value / amount.units.per
    return value
