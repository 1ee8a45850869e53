"""A report table for Qt's views. It sorts and filters itself: a proxy model is far slower."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont

from olas_desktop.window.theme import colours
from olas_desktop.window.widgets.text import tooltip
from olas_planner.base.formatting import format_entry
from olas_planner.base.table import Entry, Style, Table

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
_Role = Qt.ItemDataRole
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
LONG_TEXT = 24
_DIGITS_OF_ONE_WIDTH = QFont.Tag("tnum")

_MARKS = {
    "changed": ("accent_soft", "Differs from today."),
    "warning": ("warning_soft", "Needs a look."),
    "best": ("good_soft", "The best of these."),
}
_LONG_HEADER = 18
"""Letters. A column of text is wide enough for a shorter one anyway."""


class TableModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.table = Table("", (), ())
        self.order: list[int] = []
        """For each row shown, its index in the table."""
        self.headers: list[str] = []
        """As shown, with line breaks."""
        self.marks: dict[tuple[int, int], str] = {}
        self._words: list[str] = []
        self._searchable: list[str] | None = None
        self._sorted_by = (-1, Qt.SortOrder.AscendingOrder)

    def set_table(self, table: Table) -> None:
        self.beginResetModel()
        if table.fields != self.table.fields:
            self._sorted_by = (-1, Qt.SortOrder.AscendingOrder)
        self.table, self._searchable = table, None
        self.headers = [
            field.header
            if field.style is Style.TEXT and len(field.header) <= _LONG_HEADER
            else on_two_lines(field.header)
            for field in table.fields
        ]
        self.marks = {(row, column): why for row, column, why in table.marks}
        self.order = self._arranged()
        self.endResetModel()

    def set_filter(self, text: str) -> None:
        """Keep the rows that hold every word of ``text``."""
        self._words = text.casefold().split()
        self._rearrange()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorted_by = (column, order)
        self._rearrange()

    def text(self, row: int, column: int) -> str:
        """Of a row of the table."""
        return format_entry(self.table.rows[row][column], self.table.fields[column].style)

    def font(self, column: int, marked: bool) -> QFont:
        font = QFont()
        if marked:
            font.setWeight(QFont.Weight.DemiBold)
        if self.table.fields[column].style is not Style.TEXT:
            font.setFeature(_DIGITS_OF_ONE_WIDTH, 1)
        return font

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.fields)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row, column = self.order[index.row()], index.column()
        if role == _Role.DisplayRole:
            return self.text(row, column)
        if role == _Role.TextAlignmentRole:
            return self._alignment(column)
        mark = self.marks.get((row, column))
        if role == _Role.ToolTipRole:
            text = self.text(row, column)
            lines = (text if len(text) > LONG_TEXT else "", _MARKS[mark][1] if mark else "")
            return tooltip("\n".join(filter(None, lines))) or None
        if mark and role == _Role.BackgroundRole:
            return QColor(getattr(colours(), _MARKS[mark][0]))
        return self.font(column, bool(mark)) if role == _Role.FontRole else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal or not 0 <= section < len(self.headers):
            return None
        if role == _Role.DisplayRole:
            return self.headers[section]
        if role == _Role.ToolTipRole:
            return tooltip(self.table.fields[section].help) or None
        return self._alignment(section) if role == _Role.TextAlignmentRole else None

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        return LEFT if self.table.fields[column].style is Style.TEXT else RIGHT

    def _rearrange(self) -> None:
        self.beginResetModel()
        self.order = self._arranged()
        self.endResetModel()

    def _arranged(self) -> list[int]:
        rows = self.table.rows
        order = list(range(len(rows)))
        for word in self._words:
            searchable = self._searchable_rows()
            order = [row for row in order if word in searchable[row]]
        column, direction = self._sorted_by
        if not 0 <= column < len(self.table.fields):
            return order
        blank = [row for row in order if rows[row][column] in (None, "")]
        filled = [row for row in order if rows[row][column] not in (None, "")]
        descending = direction == Qt.SortOrder.DescendingOrder
        filled.sort(key=lambda row: _sort_key(rows[row][column]), reverse=descending)
        return filled + blank

    def _searchable_rows(self) -> list[str]:
        if self._searchable is None:
            columns = []
            for index, field in enumerate(self.table.fields):
                entries = [row[index] for row in self.table.rows]
                shown = {each: format_entry(each, field.style).casefold() for each in set(entries)}
                columns.append([shown[each] for each in entries])
            self._searchable = ["\t".join(cells) for cells in zip(*columns, strict=True)]
        return self._searchable


def _sort_key(entry: Entry) -> tuple[int, Any]:
    """Numbers, then dates, then text, for a column that mixes them."""
    if isinstance(entry, str):
        return 2, entry.casefold()
    return (0 if isinstance(entry, int | float) else 1), entry


def on_two_lines(header: str) -> str:
    """Break a long header before its unit or near its middle, so that its column can be narrow."""
    spaces = [index for index, letter in enumerate(header) if letter == " "]
    if " (" in header:
        return header.replace(" (", "\n(", 1)
    if len(header) <= 10 or not spaces:
        return header
    middle = min(spaces, key=lambda index: abs(index - len(header) // 2))
    return f"{header[:middle]}\n{header[middle + 1 :]}"
