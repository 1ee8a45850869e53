"""How a cell is painted and edited."""

from __future__ import annotations

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, QPoint, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QCompleter,
    QLineEdit,
    QListView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from olas_desktop.window.data.grid_model import GridModel
from olas_desktop.window.theme import colours
from olas_desktop.window.widgets.table_model import Index
from olas_planner.report.suggestions import suggestions

_CORNER = 9
_ENDING_KEYS = (Qt.Key.Key_Tab, Qt.Key.Key_Backtab, Qt.Key.Key_Return, Qt.Key.Key_Enter)


class _Suggestions(QCompleter):
    """Tab and Enter end the entry and move on, whether or not the list is showing."""

    def __init__(self, names: list[str], editor: QLineEdit) -> None:
        super().__init__(names, editor)
        self._editor = editor
        self.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.setFilterMode(Qt.MatchFlag.MatchContains)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.KeyPress
            and event.key() in _ENDING_KEYS
            and isinstance(watched, QListView)
        ):
            # Qt would hand the key to the editor directly, where the delegate never sees it.
            watched.hide()
            QApplication.sendEvent(self._editor, event)
            return True
        return super().eventFilter(watched, event)


class CellDelegate(QStyledItemDelegate):
    def __init__(self, model: GridModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        """A faulty cell has a tint and a folded corner, which shows under the selection too."""
        trouble, area = self._model.trouble(index), option.rect
        if trouble:
            painter.fillRect(area, QColor(getattr(colours(), f"{trouble[0]}_soft")))
        super().paint(painter, option, index)
        painter.save()
        if trouble:
            corner = area.topRight() + QPoint(1, 0)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(getattr(colours(), trouble[0])))
            painter.drawPolygon([corner, corner - QPoint(_CORNER, 0), corner + QPoint(0, _CORNER)])
        elif index.column() == 0 and self._model.row_at(index.row()) is None:
            painter.setPen(QColor(colours().muted))
            painter.drawText(area.adjusted(7, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, "New row")
        painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        _, column = self._model.cell(index)
        if column.choices:
            choices = QComboBox(parent)
            choices.addItems(["", *column.choices])
            choices.activated.connect(lambda: self.commitData.emit(choices))
            return choices
        editor = QLineEdit(parent)
        document = self._model.session.document
        if document and (names := suggestions(document, self._model.table.sheet, column)):
            editor.setCompleter(_Suggestions(names, editor))
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # Qt asks again at every repaint of the table, as when a check ends during the typing.
        if editor.property("filled"):
            return
        editor.setProperty("filled", True)
        text = self._model.data(index, Qt.ItemDataRole.EditRole)
        if isinstance(editor, QComboBox):
            if editor.findText(text) < 0:
                editor.addItem(text)
            editor.setCurrentText(text)
        elif isinstance(editor, QLineEdit):
            editor.setText(text)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QComboBox):
            model.setData(index, editor.currentText())
        # An editor cuts very long text short, which must not count as a change.
        elif isinstance(editor, QLineEdit) and (
            editor.isModified() or len(editor.text()) < editor.maxLength()
        ):
            model.setData(index, editor.text())
