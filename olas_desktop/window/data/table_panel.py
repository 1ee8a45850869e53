"""One input table with its filter and its row buttons."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from olas_desktop.window.data.grid import Grid
from olas_desktop.window.data.grid_model import GridModel
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.focus import start_focus_at
from olas_desktop.window.widgets.layout import column, row
from olas_desktop.window.widgets.text import Button, ElidedLabel, FilterBox, Label
from olas_planner.base.faults import Fault
from olas_planner.base.formatting import counted
from olas_planner.edits.in_use import unused_columns
from olas_planner.study.deliveries.open_lines import with_expected
from olas_planner.workbook.column import Sheet
from olas_planner.workbook.sheets import DELIVERIES

_MOST_ROWS_FILTERED_AT_ONCE = 5000


class TablePanel(QWidget):
    cursor_moved = Signal()

    def __init__(self, session: Session, sheet: Sheet) -> None:
        super().__init__()
        self.model = GridModel(session, sheet)
        self.grid = Grid(self.model)
        self.filter = FilterBox()
        self.marked_only = QCheckBox("Only rows with problems")
        self.add = Button("Add row", self.grid.add_row)
        self.delete = Button("Delete rows", self.grid.delete_rows)
        self.all_columns = QCheckBox("All columns")
        self.all_columns.setToolTip("Also those that this workbook does not use yet")
        self.expected = Button("Still expected", self._take_back)
        self.expected.setToolTip("Count this order as open, though it looks forgotten")
        self.hint = ElidedLabel(role="caption")
        self.count = Label(role="caption")
        about = ElidedLabel(sheet.help, "muted")
        tools = row((about, 1), self.expected, self.filter, self.add, self.delete, spacing=8)
        self.setLayout(
            column(
                tools,
                (self.grid, 1),
                row((self.hint, 1), self.marked_only, self.all_columns, self.count),
                spacing=8,
            )
        )
        start_focus_at(self, self.grid)
        self.marked_only.hide()
        self.expected.hide()
        self.all_columns.toggled.connect(self._hide_columns)
        self._typing = QTimer(self, interval=250, singleShot=True)
        self._typing.timeout.connect(self._apply_filter)
        self.filter.textChanged.connect(self._filter_soon)
        self.filter.returnPressed.connect(self.grid.setFocus)
        self.marked_only.clicked.connect(self._apply_filter)
        self.grid.selectionModel().currentChanged.connect(self._describe)
        self.grid.selectionModel().currentChanged.connect(self.cursor_moved)
        for signal in (self.model.modelReset, self.model.dataChanged):
            signal.connect(self._describe)
        self.model.follow_document()
        self.grid.fit_columns()
        self.grid.go_to(0, 0)
        self._hide_columns()

    @property
    def current_row(self) -> int | None:
        return self.model.row_at(self.grid.currentIndex().row())

    def refresh(self, faults: Iterable[Fault] | None) -> None:
        """``faults`` is None while the document is being checked."""
        was_empty = not self.model.table.rows
        self.model.follow_document()
        if was_empty and self.model.past.offers:
            self.grid.fit_columns()
        if faults is not None:
            self._hide_columns()
            self.model.mark(faults)
            if self.marked_only.isChecked() and self.model.arrangement.only is None:
                self._apply_filter()
            self.marked_only.setVisible(bool(self.model.faults) or self.marked_only.isChecked())

    def show_cell(self, row: int | None, column: int | None) -> None:
        """A filter that hides the row is lifted. Without a row, go to the blank line."""
        model = self.model
        place = len(model.order)
        if row is not None and row < len(model.table.rows):
            if row not in model.order:
                self.marked_only.setChecked(False)
                self.filter.clear()
                self._apply_filter()
            place = model.order.index(row)
        if self.grid.isColumnHidden(column or 0):
            self.all_columns.setChecked(True)
        self.grid.scrollTo(model.index(place, 0), Grid.ScrollHint.PositionAtCenter)
        self.grid.go_to(place, column or 0)

    def _hide_columns(self) -> None:
        table = self.model.table
        unused = unused_columns(table) if table.sheet.since == 1 else set()
        self.all_columns.setVisible(bool(unused))
        for index in range(len(table.headers)):
            self.grid.setColumnHidden(index, index in unused and not self.all_columns.isChecked())

    def _is_set_aside(self) -> bool:
        study, is_history = self.model.session.study, self.model.table.sheet is DELIVERIES
        lines = study.open_lines if study and is_history else ()
        return any(line.set_aside and line.row == self.current_row for line in lines)

    def _take_back(self) -> None:
        session = self.model.session
        if session.document and (row := self.current_row) is not None:
            session.edit(
                with_expected(session.document, [row], expected=True), "take an order back"
            )

    def _filter_soon(self) -> None:
        if len(self.model.table.rows) > _MOST_ROWS_FILTERED_AT_ONCE:
            self._typing.start()
        else:
            self._apply_filter()

    def _apply_filter(self) -> None:
        self._typing.stop()
        only = self.model.faults.keys() if self.marked_only.isChecked() else None
        words = tuple(self.filter.text().split())
        self.model.arrange(replace(self.model.arrangement, words=words, only=only))

    def _describe(self) -> None:
        """What the tooltips say, for those who use the keyboard."""
        model, index = self.model, self.grid.currentIndex()
        shown, total = len(model.order), len(model.table.rows)
        self.count.setText((f"{shown:,} of " if shown < total else "") + counted(total, "row"))
        self.delete.setEnabled(shown > 0)
        trouble = model.trouble(index) if index.isValid() else None
        self.hint.set_role("caption" if trouble is None else trouble[0])
        self.expected.setVisible(self._is_set_aside())
        if trouble:
            self.hint.setText(trouble[1])
        elif past := model.past_offer(index.row()):
            self.hint.setText(
                f"From Deliveries. {past.note}. Change it, and its part's offers become rows."
            )
        elif index.isValid():
            _, column = model.cell(index)
            start = "" if total else "Type here, or paste cells from Excel.  "
            self.hint.setText(f"{start}{column.name}: {column.help}")
