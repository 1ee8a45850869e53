"""The rows and columns of a ``TableView``. Long text wraps, so that the table fits its width."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, QRect, QSize, Qt, QTimer
from PySide6.QtGui import QFontMetrics, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QTableView

from olas_desktop.window.keys import Shortcut
from olas_desktop.window.widgets.clipboard import copy_cells
from olas_desktop.window.widgets.column_widths import Need, share_width
from olas_desktop.window.widgets.menu import Entries, MenuEntry, pop_up
from olas_desktop.window.widgets.table_model import TableModel
from olas_desktop.window.widgets.text import menu_text
from olas_planner.base.table import Entry, Style

_MEASURED_ROWS = 150
_USUAL_LINES = 3
"""A column is not squeezed until its longest text takes more, unless that is a long sentence."""
_NARROW_LETTERS = 20
_MOST_LINES = 8
_TEXT_MARGINS = 14
"""What the style sheet and Qt together leave free beside a cell's text."""
_CELL_PADDING = _TEXT_MARGINS + 3
_ROW_PADDING = 10


class TableGrid(QTableView):
    def __init__(self, model: TableModel) -> None:
        super().__init__()
        self._model = model
        self.row_entries: Callable[[], Entries] = tuple
        """What the menu offers for the current row."""
        self._needs: list[Need] = []
        self._sized_rows: set[int] = set()
        self._as_tall_as_rows = False
        self.setModel(model)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + _ROW_PADDING)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._show_menu)
        # A timer, so that rows are sized once however many columns move.
        self._rows_due = QTimer(self, singleShot=True, interval=0)
        self._rows_due.timeout.connect(self._size_rows)
        header.sectionResized.connect(self._forget_row_sizes)
        model.modelReset.connect(self._forget_row_sizes)
        self.verticalScrollBar().valueChanged.connect(self._size_rows)

    def selected_places(self) -> list[int]:
        spans = self.selectionModel().selection().toList()
        return sorted({at for span in spans for at in range(span.top(), span.bottom() + 1)})

    def copy(self) -> None:
        """The selected rows; with the headers if that is all of them."""
        rows = self.selected_places()
        if len(rows) in (0, len(self._model.order)):
            self.copy_all()
        else:
            copy_cells([self._model.table.rows[self._model.order[at]] for at in rows])

    def copy_all(self) -> None:
        table = self._model.table
        headers: tuple[Entry, ...] = tuple(field.header for field in table.fields)
        copy_cells([headers, *(table.rows[at] for at in self._model.order)])

    def fit_height(self) -> None:
        self._as_tall_as_rows = True
        self._size_rows()

    def sizeHint(self) -> QSize:
        size = super().sizeHint()
        return QSize(size.width(), self.maximumHeight()) if self._as_tall_as_rows else size

    def measure_columns(self) -> None:
        """From a sample of rows, since Qt's own measuring asks the model for every role."""
        marked = {column for _, column, _ in self._model.table.marks}
        columns = range(self._model.columnCount())
        self._needs = [self._need(column, column in marked) for column in columns]
        self._fit_columns()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_columns()
        self._size_rows()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif Shortcut.MENU.matches(event):
            self._show_menu()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self.activated.emit(self.currentIndex())  # On a Mac, Qt takes Return to mean "edit".
        else:
            super().keyPressEvent(event)

    def _wraps(self, column: int) -> bool:
        return self.wordWrap() and self._model.table.fields[column].style is Style.TEXT

    def _need(self, column: int, marked: bool) -> Need:
        model, rows = self._model, self._model.table.rows
        sample = list(range(0, len(rows), max(1, len(rows) // _MEASURED_ROWS)))
        sample += heapq.nlargest(3, range(len(rows)), key=lambda at: _length(rows[at][column]))
        texts = [model.text(at, column) for at in sample] or [""]
        measure = QFontMetrics(model.font(column, marked)).horizontalAdvance
        header = max(map(self.fontMetrics().horizontalAdvance, model.headers[column].split("\n")))
        cells = list(map(measure, texts))
        least, narrow = max(cells), _NARROW_LETTERS * self.fontMetrics().averageCharWidth()
        if self._wraps(column):
            words = heapq.nlargest(8, {word for text in texts for word in text.split()}, key=len)
            least = min(narrow, max(least // _USUAL_LINES, *map(measure, words), 0))
        elif not self.wordWrap():
            least = min(least, 2 * narrow)
        return Need(max(header, least) + _CELL_PADDING, [cell + _CELL_PADDING for cell in cells])

    def _fit_columns(self) -> None:
        if len(self._needs) == self._model.columnCount():
            widths = share_width(self._needs, self.viewport().width())
            # Where it has to scroll anyway, tall rows would gain nothing.
            if sum(widths) > self.viewport().width():
                roomy = 2 * _NARROW_LETTERS * self.fontMetrics().averageCharWidth()
                pairs = zip(widths, self._needs, strict=True)
                widths = [max(width, min(int(need.widths[-1]), roomy)) for width, need in pairs]
            for column, width in enumerate(widths):
                self.setColumnWidth(column, width)

    def _forget_row_sizes(self) -> None:
        self._sized_rows.clear()
        self._rows_due.start()

    def _size_rows(self) -> None:
        """Only those near the view, and the last, from which Qt works out how far to scroll."""
        model, count = self._model, self._model.rowCount()
        one_line = self.verticalHeader().defaultSectionSize()
        page = count if self._as_tall_as_rows else self.viewport().height() // one_line + 2
        first = max(0, self.rowAt(0))
        near = {*range(first - page, first + 2 * page), *range(count - page, count)}
        due = {row for row in near if 0 <= row < count} - self._sized_rows
        self._sized_rows |= due
        wrapping = list(filter(self._wraps, range(model.columnCount())))
        for row in due:
            heights = (self._text_height(model.order[row], column) for column in wrapping)
            self.setRowHeight(row, max(one_line, max(heights, default=0) + _ROW_PADDING))
        if self._as_tall_as_rows:
            height = self.verticalHeader().length() + self.horizontalHeader().sizeHint().height()
            self.setMaximumHeight(height + self.horizontalScrollBar().sizeHint().height() + 2)

    def _text_height(self, at: int, column: int) -> int:
        metrics = QFontMetrics(self._model.font(column, (at, column) in self._model.marks))
        cell = QRect(0, 0, self.columnWidth(column) - _TEXT_MARGINS, 0)
        area = metrics.boundingRect(cell, Qt.TextFlag.TextWordWrap, self._model.text(at, column))
        return min(area.height(), _MOST_LINES * metrics.lineSpacing())

    def _show_menu(self, position: QPoint | None = None) -> None:
        def sorting(order: Qt.SortOrder) -> Entries:
            for index, field in enumerate(self._model.table.fields):
                yield MenuEntry(menu_text(field.header), partial(self.sortByColumn, index, order))

        entries = (
            *self.row_entries(),
            None,
            MenuEntry("&Copy", self.copy),
            MenuEntry("Copy &all with headers", self.copy_all),
            MenuEntry("&Sort ascending by", sorting(Qt.SortOrder.AscendingOrder)),
            MenuEntry("Sort desce&nding by", sorting(Qt.SortOrder.DescendingOrder)),
        )
        pop_up(self, entries, position)


def _length(entry: Entry) -> float:
    """Grows with the room that an entry takes, and is quicker than formatting it."""
    if isinstance(entry, str):
        return len(entry)
    return math.log10(1 + abs(entry)) if isinstance(entry, int | float) else bool(entry)
