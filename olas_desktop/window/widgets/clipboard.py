"""Copying cells so that Excel pastes text as text, and numbers and dates as such."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Sequence
from datetime import date

from PySide6.QtCore import QLocale, QMimeData
from PySide6.QtGui import QGuiApplication

from olas_desktop.window.widgets.text import markup
from olas_planner.base.table import Entry

_FORMULA = re.compile(r"\s*[=+\-@]")
# Excel reads the style and LibreOffice the attribute.
_AS_TEXT = r""" style='mso-number-format:"\@"' sdnum="1033;0;@" """


def copy_cells(rows: Sequence[Sequence[Entry]]) -> None:
    """Offer HTML, which spreadsheets prefer and which can mark text, and tab-separated text."""
    point = QLocale.system().decimalPoint()

    def spell(entry: Entry) -> str:
        if isinstance(entry, float):
            return f"{entry:.15g}".replace(".", point)
        if isinstance(entry, date):
            return entry.isoformat()
        return "" if entry is None else str(entry)

    def plain(entry: Entry) -> str:
        return f"'{entry}" if isinstance(entry, str) and _FORMULA.match(entry) else spell(entry)

    def cell(entry: Entry) -> str:
        if isinstance(entry, str):
            return f"<td{_AS_TEXT}>{markup(entry)}</td>"
        return f"<td>{spell(entry)}</td>"

    text = io.StringIO()
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(map(plain, row) for row in rows)
    body = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in rows)
    data = QMimeData()
    data.setText(text.getvalue())
    data.setHtml(
        f'<html><head><meta charset="utf-8"></head><body><table>{body}</table></body></html>'
    )
    QGuiApplication.clipboard().setMimeData(data)
