"""A report table that can be sorted, filtered and copied into Excel."""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QModelIndex, QPoint, Qt, Signal
from PySide6.QtGui import QFont, QFontMetrics, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QLineEdit, QMenu, QTableView, QWidget

from olas_desktop.report.table import Entry, Style, Table
from olas_desktop.window.widgets.clipboard import copy_cells
from olas_desktop.window.widgets.layout import column, row
from olas_desktop.window.widgets.table_model import TableModel
from olas_desktop.window.widgets.text import Button, Label, menu_text

_MEASURED_ROWS = 150
_WIDEST_COLUMN = 420
_SQUEEZED_COLUMN = 220
_FEW_ROWS = 8
"""Too few to need a filter."""
_CELL_PADDING = 18


class TableView(QWidget):
    """Rows are always given as indexes into ``Table.rows``, however they are sorted or filtered.

    ``tools=False`` leaves out the line with the note, the filter and Copy, for a small table.
    Add your own controls to ``tools_row``.
    """

    row_selected = Signal(int)
    row_activated = Signal(int)
    """By double click or Enter."""

    def __init__(self, *, tools: bool = True) -> None:
        super().__init__()
        self.model = TableModel()
        self.view = _Grid(self.model)
        self.note = Label(role="caption", wrap=True)
        self.filter = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        self.filter.setAccessibleName("Filter the rows")
        self.filter.setFixedWidth(170)
        self.filter.textChanged.connect(self._filter)
        self._count = Label(role="caption")
        copy = Button("Copy", self.view.copy_all)
        copy.setToolTip("Copy the rows shown, with their headers, to paste into Excel")
        self.tools_row = row((self.note, 1), self._count, self.filter, copy, spacing=8)
        tools_line = QWidget()
        tools_line.setLayout(self.tools_row)
        self.rest_of_row = Label(wrap=True)
        """The selected row's text that is cut short or out of view."""
        self.setLayout(column(tools_line, (self.view, 1), self.rest_of_row, spacing=8))
        self.rest_of_row.hide()
        self._has_tools = tools
        self.model.modelReset.connect(self.rest_of_row.hide)
        tools_line.setVisible(tools)
        self.view.selectionModel().currentRowChanged.connect(self._select)
        self.view.activated.connect(lambda at: self.row_activated.emit(self.model.order[at.row()]))

    @property
    def table(self) -> Table:
        return self.model.table

    @property
    def current_row(self) -> int | None:
        index = self.view.currentIndex()
        return self.model.order[index.row()] if index.isValid() else None

    def set_table(self, table: Table | None) -> None:
        """The filter stays, and so does the sorting while the columns are the same."""
        table = table or Table("", (), ())
        if table.fields != self.table.fields:
            self.view.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.model.set_table(table)
        self.filter.setVisible(len(table.rows) > _FEW_ROWS or bool(self.filter.text()))
        self.note.setText(table.note)
        self.view.setAccessibleName(table.title)
        self.view.measure_columns()
        self._show_count()

    def fit_height(self) -> None:
        """Be exactly as tall as the rows, for a short table with something else below it."""
        view = self.view
        rows = view.verticalHeader().length() + view.horizontalHeader().sizeHint().height()
        view.setFixedHeight(rows + view.horizontalScrollBar().sizeHint().height() + 2)

    def select_row(self, index: int) -> None:
        if index not in self.model.order:
            self.filter.clear()
        self.view.setCurrentIndex(self.model.index(self.model.order.index(index), 0))

    def _select(self, index: QModelIndex) -> None:
        if index.isValid():
            at = self.model.order[index.row()]
            if self._has_tools:
                self.rest_of_row.show_text("   ·   ".join(self.view.hidden_texts(at)))
            self.row_selected.emit(at)

    def _filter(self, text: str) -> None:
        self.model.set_filter(text)
        self._show_count()

    def _show_count(self) -> None:
        shown, total = len(self.model.order), len(self.table.rows)
        self._count.show_text(f"{shown:,} of {total:,} rows" if shown < total else "")


class _Grid(QTableView):
    def __init__(self, model: TableModel) -> None:
        super().__init__()
        self._model = model
        self._widths: list[int] = []
        self.setModel(model)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 11)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._show_menu)

    def copy(self) -> None:
        """The selected rows; with the headers if that is all of them."""
        spans = self.selectionModel().selection().toList()
        rows = sorted({at for span in spans for at in range(span.top(), span.bottom() + 1)})
        if len(rows) in (0, len(self._model.order)):
            self.copy_all()
        else:
            copy_cells([self._model.table.rows[self._model.order[at]] for at in rows])

    def copy_all(self) -> None:
        table = self._model.table
        headers: tuple[Entry, ...] = tuple(field.header for field in table.fields)
        copy_cells([headers, *(table.rows[at] for at in self._model.order)])

    def hidden_texts(self, at: int) -> Iterator[str]:
        """The text cells of a table row that cannot be read in full, each with its header."""
        for index, field in enumerate(self._model.table.fields):
            text, left = self._model.text(at, index), self.columnViewportPosition(index)
            room = min(self.columnWidth(index), self.viewport().width() - left)
            needed = self.fontMetrics().horizontalAdvance(text) + _CELL_PADDING
            if text and field.style is Style.TEXT and needed > room:
                yield f"{field.header}: {text}"

    def measure_columns(self) -> None:
        """From a sample of rows, since Qt's own measuring asks the model for every role."""
        model, font = self._model, QFont(self.font())
        plain = QFontMetrics(font)
        font.setWeight(QFont.Weight.DemiBold)
        bold = QFontMetrics(font)
        marked = {column for _, column, _ in model.table.marks}
        count = len(model.table.rows)
        sample = range(0, count, max(1, count // _MEASURED_ROWS))
        self._widths = []
        for index, header in enumerate(model.headers):
            texts = heapq.nlargest(8, {model.text(at, index) for at in sample}, key=len)
            widths = [(bold if index in marked else plain).horizontalAdvance(t) for t in texts]
            widths += map(plain.horizontalAdvance, header.split("\n"))
            self._widths.append(max(widths) + _CELL_PADDING)
        self._fit_columns()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_columns()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def _fit_columns(self) -> None:
        """Share out spare room; where there is too little, long text gives way first."""
        room, fields = self.viewport().width(), self._model.table.fields
        if len(fields) != len(self._widths) or not fields:
            return
        widths = self._widths
        for limit in (room, *range(_WIDEST_COLUMN, _SQUEEZED_COLUMN - 1, -10)):
            widths = [
                min(width, limit) if field.style is Style.TEXT else width
                for width, field in zip(self._widths, fields, strict=True)
            ]
            if sum(widths) <= room:
                break
        else:
            widths = [min(width, _WIDEST_COLUMN) for width in self._widths]
        spare, odd = divmod(max(0, room - sum(widths)), len(widths))
        for index, width in enumerate(widths):
            self.setColumnWidth(index, width + spare + (index < odd))

    def _show_menu(self, position: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("&Copy", self.copy)
        menu.addAction("Copy &all with headers", self.copy_all)
        for title, order in (
            ("&Sort ascending by", Qt.SortOrder.AscendingOrder),
            ("Sort &descending by", Qt.SortOrder.DescendingOrder),
        ):
            choices = menu.addMenu(title)
            for index, field in enumerate(self._model.table.fields):
                choices.addAction(menu_text(field.header), partial(self.sortByColumn, index, order))
        menu.popup(self.viewport().mapToGlobal(position))
