"""Reading what the user types as the computer's regional settings would."""

from PySide6.QtCore import QLocale

from olas_desktop.reading.entry import parse_entry
from olas_desktop.workbook.column import Column
from olas_desktop.workbook.document import Value


def parse_typed(text: str, column: Column, period: str = "day") -> Value:
    locale = QLocale.system()
    first = locale.dateFormat(QLocale.FormatType.ShortFormat)[:1]
    return parse_entry(
        text,
        column,
        decimal_comma=locale.decimalPoint() == ",",
        day_first={"d": True, "M": False}.get(first),
        period=period,
    )
