"""What is wrong with the data, as lists whose entries lead to their cells."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractListModel, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from olas_desktop.window.data.grid_model import FIRST_ROW_NUMBER
from olas_desktop.window.icons import icon
from olas_desktop.window.theme import colours
from olas_desktop.window.widgets.table_model import ROOT, Index
from olas_desktop.window.widgets.text import tooltip
from olas_planner.base.faults import Fault
from olas_planner.workbook.sheets import SETTINGS, SHEETS

_PAGE = 100
_MARGIN, _SYMBOL = 6, 16
_TEXT_LEFT = 2 * _MARGIN + _SYMBOL
_WRAP = Qt.TextFlag.TextWordWrap


class ProblemList(QListView):
    chosen = Signal(object)
    """With the ``Fault``, on a click or Enter."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._model = _Faults()
        self.setModel(self._model)
        self.setItemDelegate(_Entry(self))
        self.setAccessibleName(name)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setWordWrap(True)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for signal in (self.clicked, self.activated):
            signal.connect(lambda index: self.chosen.emit(self.faults[index.row()]))

    @property
    def faults(self) -> Sequence[Fault]:
        return self._model.faults

    def set_faults(self, faults: Sequence[Fault]) -> None:
        """The list stays where it was scrolled to, for whoever is working through it."""
        scrolled = self.verticalScrollBar().value()
        self._model.beginResetModel()
        self._model.faults = faults
        self._model.endResetModel()
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)


def _place(fault: Fault) -> str:
    """As the Data page has it. The tooltip names the cell of the user's file."""
    spot = fault.spot
    if spot is None:
        return fault.place or "The data as a whole"
    columns = next(sheet.columns for sheet in SHEETS if sheet.name == spot.sheet)
    if spot.row is None or spot.sheet == SETTINGS.name:
        return spot.sheet
    is_ours = spot.column is not None and spot.column < len(columns)
    column = f", {columns[spot.column or 0].name}" if is_ours else ""
    return f"{spot.sheet}, row {spot.row + FIRST_ROW_NUMBER}{column}"


class _Faults(QAbstractListModel):
    """Hands the view a page at a time, since the view measures every entry that it has."""

    def __init__(self) -> None:
        super().__init__()
        self.faults: Sequence[Fault] = ()
        self._fetched = _PAGE

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else min(self._fetched, len(self.faults))

    def canFetchMore(self, parent: Index) -> bool:
        return self._fetched < len(self.faults)

    def fetchMore(self, parent: Index) -> None:
        if self.canFetchMore(parent):
            last = min(self._fetched + _PAGE, len(self.faults)) - 1
            self.beginInsertRows(ROOT, self._fetched, last)
            self._fetched += _PAGE
            self.endInsertRows()

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        fault = self.faults[index.row()]
        if role == Qt.ItemDataRole.DisplayRole:
            return f"{_place(fault)}: {fault.cause} {fault.remedy}"
        return tooltip(fault.place) or None if role == Qt.ItemDataRole.ToolTipRole else None


class _Entry(QStyledItemDelegate):
    """A symbol, the place in bold, and cause and remedy in full."""

    def __init__(self, view: ProblemList) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        fault, metrics = self._view.faults[index.row()], self._view.fontMetrics()
        width = self._view.viewport().width()
        room = QRect(0, 0, max(40, width - _TEXT_LEFT - _MARGIN), 0)
        words = metrics.boundingRect(room, _WRAP, f"{fault.cause} {fault.remedy}")
        return QSize(width, metrics.lineSpacing() + 2 + words.height() + 2 * _MARGIN)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        fault, area, palette = self._view.faults[index.row()], option.rect, colours()
        metrics = self._view.fontMetrics()
        painter.save()
        if option.state & (QStyle.StateFlag.State_Selected | QStyle.StateFlag.State_HasFocus):
            painter.fillRect(area, QColor(palette.accent_soft))
        painter.setPen(QColor(palette.border))
        painter.drawLine(area.bottomLeft(), area.bottomRight())
        symbol = icon(fault.severity, getattr(palette, fault.severity))
        symbol.paint(painter, area.left() + _MARGIN, area.top() + _MARGIN, _SYMBOL, _SYMBOL)
        text = area.adjusted(_TEXT_LEFT, _MARGIN, -_MARGIN, 0)
        painter.setPen(QColor(palette.text))
        below = text.adjusted(0, metrics.lineSpacing() + 2, 0, 0)
        painter.drawText(below, _WRAP, f"{fault.cause} {fault.remedy}")
        bold = QFont(self._view.font())
        bold.setWeight(QFont.Weight.DemiBold)
        painter.setFont(bold)
        cut = painter.fontMetrics().elidedText(
            _place(fault), Qt.TextElideMode.ElideLeft, text.width()
        )
        painter.drawText(text, Qt.TextFlag.TextSingleLine, cut)
        painter.restore()
