"""How this computer's user writes numbers and dates."""

from PySide6.QtCore import QLocale

from olas_planner.edits.entries import EntryLocale
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document


def entry_locale(document: Document | None) -> EntryLocale:
    locale = QLocale()
    first = locale.dateFormat(QLocale.FormatType.ShortFormat)[:1]
    period = document and document.setting(Name.PERIOD)
    return EntryLocale(
        decimal_comma=locale.decimalPoint() == ",",
        day_first={"d": True, "M": False}.get(first),
        period=period if isinstance(period, str) else "day",
    )
