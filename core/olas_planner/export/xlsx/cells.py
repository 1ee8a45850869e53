"""Table rows as spreadsheet XML.

openpyxl lays out every sheet, but its cells do not suit table bodies: it rounds numbers to 16
digits, rejects control characters, and takes half a minute over 200,000 rows.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import TypeAlias
from xml.sax.saxutils import escape

from openpyxl.utils import get_column_letter

MOST_ROWS = 1_048_576
MOST_COLUMNS = 16_384
LONGEST_TEXT = 32_767
"""In UTF-16 units, as Excel counts."""

_EPOCH = date(1899, 12, 30).toordinal()
_FIRST_DATE = date(1900, 3, 1)
"""Spreadsheets disagree about earlier dates, so those are written as text."""
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


@dataclass(frozen=True)
class ErrorValue:
    """An error cell, such as ``#N/A``."""

    code: str


Content: TypeAlias = str | int | float | date | ErrorValue | None
StyledRow: TypeAlias = Iterable[tuple[Content, int]]
"""Each cell's content, and the number of its style in the workbook."""


def encoded(text: str) -> str:
    """With the characters that XML cannot hold in Excel's ``_x0007_`` notation."""
    return _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def fits(text: str, room: int = LONGEST_TEXT) -> bool:
    return 2 * len(text) <= room or len(text.encode("utf-16-le", "surrogatepass")) <= 2 * room


def shortened(text: str, room: int = LONGEST_TEXT) -> str:
    """At most ``room`` UTF-16 units; an ellipsis shows where it was cut."""
    if fits(text, room):
        return text
    units = text.encode("utf-16-le", "surrogatepass")
    return units[: 2 * (room - 1)].decode("utf-16-le", "ignore") + "…"


def from_1904(content: Content) -> Content:
    """For a workbook that counts its days from then."""
    return content - timedelta(1462) if isinstance(content, date) else content


def row_xml(number: int, cells: StyledRow, height: float | None = None) -> str:
    """``number`` counts from 1. A blank cell of style 0 is left out."""
    parts = [
        f'<c r="{get_column_letter(column)}{number}" s="{style}"{_content_xml(content)}'
        for column, (content, style) in enumerate(cells, 1)
        if content is not None or style
    ]
    size = f' ht="{height:.1f}" customHeight="1"' if height else ""
    return f'<row r="{number}"{size}>{"".join(parts)}</row>'


def _content_xml(content: Content) -> str:
    if content is None:
        return "/>"
    if isinstance(content, str):
        text = escape(encoded(shortened(content)))
        return f' t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
    if isinstance(content, date):
        if content.toordinal() < _FIRST_DATE.toordinal():
            return _content_xml(str(content))
        days: float = content.toordinal() - _EPOCH
        if isinstance(content, datetime):
            days += (content - datetime.combine(content, time(), content.tzinfo)) / timedelta(1)
        return f"><v>{days}</v></c>"
    if isinstance(content, ErrorValue):
        return f' t="e"><v>{content.code}</v></c>'
    if not math.isfinite(content):
        return _content_xml(ErrorValue("#NUM!"))
    return f"><v>{repr(float(content)).removesuffix('.0')}</v></c>"
