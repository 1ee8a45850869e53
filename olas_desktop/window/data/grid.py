"""The editable table, with a spreadsheet's keys."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPoint, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QTableView, QWidget

from olas_core.watch import UNWATCHED, Watch
from olas_desktop.window.data.cell_delegate import CellDelegate
from olas_desktop.window.data.grid_model import GridModel
from olas_desktop.window.jobs import Job
from olas_desktop.window.keys import Shortcut
from olas_desktop.window.widgets.clipboard import copy_cells
from olas_desktop.window.widgets.menu import MenuEntry, pop_up
from olas_desktop.window.widgets.messages import show_message
from olas_desktop.window.widgets.pending_entry import finish_typing
from olas_desktop.window.widgets.progress_dialog import show_progress
from olas_desktop.window.widgets.text import Act
from olas_planner.base.formatting import counted
from olas_planner.edits.changes import cleared, with_copies, without_rows
from olas_planner.edits.pasting import PasteError, pasted
from olas_planner.workbook.document import BadCell, InputTable

_Block = tuple[range, range]
"""Places and columns."""
_Hint = QAbstractItemDelegate.EndEditHint
_LONGEST_QUICK_PASTE = 50_000
_MEASURED_ROWS = 150
_NARROWEST, _WIDEST = 72, 230


class Grid(QTableView):
    def __init__(self, model: GridModel) -> None:
        super().__init__()
        self._model = model
        self._paste_job: Job | None = None
        self._cursor = (0, 0)
        self._tabbed_from: int | None = None
        self.setModel(model)
        self.setItemDelegate(CellDelegate(model, self))
        self.setAccessibleName(model.table.sheet.name)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._show_menu)
        self._set_up_headers()
        self._commands: list[tuple[str, Shortcut, Act] | None] = [
            ("Cu&t", Shortcut.CUT, self.cut),
            ("&Copy", Shortcut.COPY, self.copy),
            ("Copy with &headers", Shortcut.COPY_HEADERS, lambda: self.copy(headers=True)),
            ("&Paste", Shortcut.PASTE, self.paste),
            ("C&lear", Shortcut.CLEAR, self.clear_cells),
            None,
            ("&Add row", Shortcut.ADD_ROW, self.add_row),
            ("D&uplicate rows", Shortcut.DUPLICATE_ROWS, self.duplicate_rows),
            ("&Delete rows", Shortcut.DELETE_ROWS, self.delete_rows),
            None,
            ("&Sort by this column", Shortcut.SORT, self._sort_by_current_column),
        ]
        model.modelAboutToBeReset.connect(self._note_cursor)
        model.modelReset.connect(self._restore_cursor)

    def go_to(self, place: int, column: int) -> None:
        index = self._model.index(place, column)
        self.selectionModel().setCurrentIndex(
            index, QItemSelectionModel.SelectionFlag.ClearAndSelect
        )
        self.scrollTo(index)

    def selected_rows(self) -> list[int]:
        """Indexes into the table, in the order shown."""
        places = sorted({place for places, _ in self._blocks() for place in places})
        return [self._model.order[place] for place in places if place < len(self._model.order)]

    def add_row(self) -> None:
        finish_typing()
        self.go_to(len(self._model.order), 0)
        self.setFocus()
        self.edit(self.currentIndex())

    def duplicate_rows(self) -> None:
        model, first = self._model, len(self._model.order)
        if rows := self.selected_rows():
            model.commit(with_copies(model.table, rows), f"duplicate {counted(len(rows), 'row')}")
            self._select((range(first, first + len(rows)), range(model.columnCount())))

    def delete_rows(self) -> None:
        if rows := self.selected_rows():
            self.go_to(min(places.start for places, _ in self._blocks()), self._column())
            count = counted(len(rows), "row")
            self._model.commit(without_rows(self._model.table, rows), f"delete {count}")
            self._model.session.announce(f"Deleted {count}. Undo brings back what you delete.")

    def clear_cells(self) -> None:
        model = self._model
        blocks = [(model.order[at.start : at.stop], columns) for at, columns in self._blocks()]
        model.commit(cleared(model.table, blocks), "clear cells")

    def copy(self, *, headers: bool = False) -> None:
        table = self._model.table
        columns = sorted({column for _, columns in self._blocks() for column in columns})
        columns = [column for column in columns if not self.isColumnHidden(column)]
        lines = [table.rows[row].values for row in self.selected_rows()]
        cells = [
            [value.text if isinstance(value := line[at], BadCell) else value for at in columns]
            for line in ([table.headers, *lines] if headers else lines)
        ]
        if cells:
            copy_cells(cells)

    def cut(self) -> None:
        self.copy()
        self.clear_cells()

    def paste(self) -> None:
        model, text = self._model, QGuiApplication.clipboard().text()
        table, order, locale = model.table, list(model.order), model.locale
        blocks = self._blocks() or [(range(len(order), len(order) + 1), range(1))]
        places, columns = blocks[0]
        if len(places) > 1:
            places = range(places.start, min(places.stop, len(order)))
        hidden = set(filter(self.isColumnHidden, range(model.columnCount())))
        if not text:
            return

        def work(watch: Watch) -> tuple[InputTable, _Block]:
            return pasted(table, text, order, (places, columns), locale, watch, hidden)

        def take(outcome: tuple[InputTable, _Block]) -> None:
            if model.table is not table:
                refuse(PasteError("The table changed during the paste. Paste again."))
                return
            model.commit(outcome[0], "paste")
            if not table.rows:
                self.fit_columns()
            self._select(outcome[1])

        def refuse(error: PasteError) -> None:
            show_message(self, "Nothing was pasted.", str(error))

        if len(text) > _LONGEST_QUICK_PASTE:
            self._paste_job = Job(
                self, work, take, on_failure=refuse, expected=PasteError, replaces=self._paste_job
            )
            show_progress(self, "Paste", self._paste_job)
            return
        try:
            take(work(UNWATCHED))
        except PasteError as error:
            refuse(error)

    def fit_columns(self) -> None:
        """From a sample of rows, since Qt's own measuring asks the model for every role."""
        model, measure = self._model, self.fontMetrics().horizontalAdvance
        places = range(0, len(model.order), 1 + len(model.order) // _MEASURED_ROWS)
        for column in range(model.columnCount()):
            texts = {model.data(model.index(place, column)) for place in places}
            texts.update(model.headerData(column, Qt.Orientation.Horizontal).split("\n"))
            width = max(map(measure, texts)) + 22
            self.setColumnWidth(column, max(_NARROWEST if places else 110, min(width, _WIDEST)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        editing = self.state() == QTableView.State.EditingState
        pressed = (act for _, keys, act in filter(None, self._commands) if keys.matches(event))
        if command := next(pressed, None):
            command()
        elif Shortcut.MENU.matches(event):
            self._show_menu()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not editing:
            self.edit(self.currentIndex())
        elif event.key() == Qt.Key.Key_F6 or Shortcut.LEAVE_TABLE.matches(event):
            self._leave(forwards=not event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: _Hint) -> None:
        """Tab moves right and goes on editing. Enter moves down, to where the tabs began."""
        start = self._column() if self._tabbed_from is None else self._tabbed_from
        self._tabbed_from = start if hint == _Hint.EditNextItem else None
        super().closeEditor(editor, hint)
        if hint == _Hint.SubmitModelCache:
            self.go_to(min(self.currentIndex().row() + 1, len(self._model.order)), start)

    def _leave(self, *, forwards: bool) -> None:
        """Tab moves between cells, as in Excel, so the keyboard needs another way out."""
        self.setTabKeyNavigation(False)
        self.focusNextPrevChild(forwards)
        self.setTabKeyNavigation(True)

    def _set_up_headers(self) -> None:
        lines, header = self.verticalHeader(), self.horizontalHeader()
        lines.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        lines.setDefaultSectionSize(self.fontMetrics().height() + 11)
        # To highlight a header, Qt asks the model about every cell under it.
        lines.setHighlightSections(False)
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        header.setSortIndicatorShown(True)
        header.sectionPressed.disconnect()
        header.sectionEntered.disconnect()
        header.sortIndicatorChanged.connect(self._sort)

    def _show_menu(self, position: QPoint | None = None) -> None:
        entries = (c and MenuEntry(f"{c[0]}\t{c[1].text()}", c[2]) for c in self._commands)
        pop_up(self, entries, position)

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        arrangement = replace(
            self._model.arrangement,
            sorted_by=column if column >= 0 else None,
            descending=order == Qt.SortOrder.DescendingOrder,
        )
        self._model.arrange(arrangement)

    def _sort_by_current_column(self) -> None:
        """Up, then down, then as the workbook has it."""
        now, column, order = self._model.arrangement, self._column(), Qt.SortOrder.AscendingOrder
        if now.sorted_by == column and now.descending:
            column = -1
        elif now.sorted_by == column:
            order = Qt.SortOrder.DescendingOrder
        self.horizontalHeader().setSortIndicator(column, order)

    def _column(self) -> int:
        return max(0, self.currentIndex().column())

    def _blocks(self) -> list[_Block]:
        return [
            (range(span.top(), span.bottom() + 1), range(span.left(), span.right() + 1))
            for span in self.selectionModel().selection().toList()
        ]

    def _select(self, block: _Block) -> None:
        (places, columns), model = block, self._model
        self.go_to(places[0], columns[0])
        last = model.index(min(places[-1], len(model.order)), columns[-1])
        self.selectionModel().select(
            QItemSelection(self.currentIndex(), last),
            QItemSelectionModel.SelectionFlag.ClearAndSelect,
        )

    def _note_cursor(self) -> None:
        self._cursor = max(0, self.currentIndex().row()), self._column()

    def _restore_cursor(self) -> None:
        """At the same place, and without scrolling sideways from a header just clicked."""
        place, column = self._cursor
        across = self.horizontalScrollBar().value()
        last_place, last_column = max(0, len(self._model.order) - 1), self._model.columnCount() - 1
        self.go_to(min(place, last_place), min(column, last_column))
        self.horizontalScrollBar().setValue(across)
