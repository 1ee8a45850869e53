"""How this computer's user writes numbers and dates."""

from PySide6.QtCore import QLocale

from olas_desktop.editing.entries import Habits
from olas_desktop.workbook.document import Document


def habits_for(document: Document | None) -> Habits:
    locale = QLocale()
    first = locale.dateFormat(QLocale.FormatType.ShortFormat)[:1]
    period = document and document.setting("Period")
    return Habits(
        decimal_comma=locale.decimalPoint() == ",",
        day_first={"d": True, "M": False}.get(first),
        period=period if isinstance(period, str) else "day",
    )
