"""A report table that can be sorted, filtered and copied into Excel."""

from __future__ import annotations

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtWidgets import QSizePolicy, QWidget

from olas_desktop.window.widgets.layout import beside, column, row
from olas_desktop.window.widgets.table_grid import TableGrid
from olas_desktop.window.widgets.table_model import TableModel
from olas_desktop.window.widgets.text import Button, FilterBox, Label
from olas_planner.base.table import Style, Table

_FEW_ROWS = 8
"""Too few to need a filter."""


class TableView(QWidget):
    """Rows are always given as indexes into ``Table.rows``, however they are sorted or filtered.

    ``tools=False`` leaves out the line with the note, the filter and Copy, for a small table.
    ``wrap=False`` keeps every row on one line, and scrolls sideways instead.
    Add your own controls to ``tools_row``.
    """

    row_selected = Signal(int)
    row_activated = Signal(int)
    """By double click or Enter."""

    emptied = Signal()
    """The filter has left no row to be the selected one."""

    def __init__(self, *, tools: bool = True, wrap: bool = True) -> None:
        super().__init__()
        self.model, self._lost_row = TableModel(), False
        self.view = TableGrid(self.model)
        self.view.setWordWrap(wrap)
        self.note = Label(role="caption", wrap=True)
        self.filter = FilterBox()
        self.filter.textChanged.connect(self._filter)
        self._count = Label(role="caption")
        copy = Button("Copy", self.view.copy_all)
        copy.setToolTip("Copy the rows shown, with their headers, to paste into Excel")
        self.tools_row = row(self._count, self.filter, copy, spacing=8)
        self.tools_row.insertStretch(0, 0)
        tools_line = QWidget()
        tools_line.setLayout(beside((self.note, 1), self.tools_row, spacing=8))
        self.body = column(tools_line, (self.view, 1), spacing=6)
        self.setLayout(self.body)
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

    @property
    def selected_rows(self) -> list[int]:
        return [self.model.order[at] for at in self.view.selected_places()]

    def set_table(self, table: Table | None) -> None:
        """The filter stays, and so does the sorting while the columns are the same."""
        table = table or Table("", (), ())
        if table.fields != self.table.fields:
            self.view.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.model.set_table(table)
        has_text = any(field.style is Style.TEXT for field in table.fields)
        worth_filtering = has_text and len(table.rows) > _FEW_ROWS
        self.filter.setVisible(worth_filtering or bool(self.filter.text()))
        self.note.setText(table.note)
        self.view.setAccessibleName(table.title)
        self.view.measure_columns()
        self._show_count()

    def fit_height(self) -> None:
        """Be as tall as the rows where there is room, for a short table beside something else."""
        self.view.fit_height()
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)

    def select_row(self, index: int) -> None:
        if index not in self.model.order:
            self.filter.clear()
        self.view.doItemsLayout()  # Else a table that was just set cannot scroll there yet.
        self.view.setCurrentIndex(self.model.index(self.model.order.index(index), 0))

    def select_text(self, text: str) -> None:
        """The first row that starts with this cell, if there is one."""
        firsts = [cells[0] for cells in self.table.rows]
        if text in firsts:
            self.select_row(firsts.index(text))
            self.view.setFocus()

    def _select(self, index: QModelIndex) -> None:
        if index.isValid():
            self.row_selected.emit(self.model.order[index.row()])

    def _filter(self, text: str) -> None:
        row = self.current_row
        self.model.set_filter(text)
        if row is not None or self._lost_row:
            self._lost_row = not self.model.order
            if self.model.order:
                self.select_row(row if row in self.model.order else self.model.order[0])
            else:
                self.emptied.emit()
        self._show_count()

    def _show_count(self) -> None:
        shown, total = len(self.model.order), len(self.table.rows)
        self._count.show_text(f"{shown:,} of {total:,} rows" if shown < total else "")
