"""A document's values as text that reads back to the same value."""

from datetime import date
from decimal import Decimal

from olas_planner.workbook.column import Kind
from olas_planner.workbook.document import BadCell, Value


def value_text(value: Value, kind: Kind, *, decimal_comma: bool = False) -> str:
    """Numbers keep every digit and have no thousands marks; dates are year first."""
    if value is None:
        return ""
    if isinstance(value, str):
        return value
    if isinstance(value, BadCell):
        return value.text
    if isinstance(value, date):
        return str(value)
    is_share = kind is Kind.SHARE
    number = Decimal(repr(float(value))).scaleb(2 if is_share else 0).normalize()
    text = format(number, "f" if abs(number.adjusted()) < 20 else "e")
    return (text.replace(".", ",") if decimal_comma else text) + ("%" if is_share else "")
