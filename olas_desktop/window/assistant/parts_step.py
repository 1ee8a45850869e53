"""The second step: ticking the product's components, and their quantities."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QLineEdit, QTableView, QWidget

from olas_desktop.window.assistant.parts_model import DESCRIPTION, NAME, QUANTITY, PartsModel
from olas_desktop.window.widgets.banner import Banner
from olas_desktop.window.widgets.focus import start_focus_at
from olas_desktop.window.widgets.layout import column, row
from olas_desktop.window.widgets.text import Button, Label
from olas_planner.base.formatting import listed
from olas_planner.report.importing_parts import Part


class PartsStep(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.model = PartsModel()
        self.view = _PartsView(self.model)
        self.filter = QLineEdit(
            placeholderText="Find parts, or paste their numbers", clearButtonEnabled=True
        )
        self.filter.setAccessibleName("Find parts")
        self.filter.setFixedWidth(280)
        self.filter.textChanged.connect(self.model.set_filter)
        self.all = Button("Tick &all shown", lambda: self.model.tick_shown(True))
        self.only = Button("Tick &only those shown", self.model.tick_only_shown)
        self.none = Button("&Untick all shown", lambda: self.model.tick_shown(False))
        self.banner = Banner()
        self._count = Label(role="strong")
        note = Label(
            "One late part stops the assembly, so tick only the parts of one product. The other "
            "parts' deliveries still help to judge each supplier. Type a number on a row to set "
            "its quantity.",
            "muted",
            wrap=True,
        )
        tools = row(self.filter, self.all, self.only, self.none, None, self._count, spacing=8)
        self.setLayout(column(note, self.banner, tools, (self.view, 1)))
        start_focus_at(self, self.filter)
        self.model.picked_changed.connect(self._show_count)

    @property
    def to_do(self) -> str:
        return "" if self.model.ticked or not self.model.parts else "Tick at least one part."

    @property
    def picked(self) -> Mapping[str, float | None] | None:
        return self.model.picked

    def show_parts(self, parts: Sequence[Part]) -> None:
        self.model.set_parts(parts)
        self.view.show_descriptions(any(part.description for part in parts))

    def prefill(self, picked: Mapping[str, float | None] | None) -> None:
        self.model.set_picked(picked)

    def _show_count(self) -> None:
        self._count.setText(f"{len(self.model.ticked):,} of {len(self.model.parts):,} ticked")
        gone = listed(self.model.gone)
        self.banner.show_message(
            gone and f"Ticked before, but not in these files: {gone}.", "warning"
        )
        self.changed.emit()


class _PartsView(QTableView):
    """Space ticks the current row and a digit starts its quantity, whichever cell is current."""

    def __init__(self, model: PartsModel) -> None:
        super().__init__()
        self._model = model
        self.setModel(model)
        self.setAccessibleName("Parts")
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 11)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setDefaultSectionSize(self.fontMetrics().horizontalAdvance("n") * 22)
        for each in (NAME, DESCRIPTION):
            header.setSectionResizeMode(each, QHeaderView.ResizeMode.Stretch)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.doubleClicked.connect(self._toggle)

    def show_descriptions(self, shown: bool) -> None:
        self.setColumnHidden(DESCRIPTION, not shown)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        current = self.currentIndex()
        if current.isValid() and event.key() == Qt.Key.Key_Space:
            self._toggle(current.siblingAtColumn(NAME))
            return
        if current.isValid() and (event.text().isdecimal() or event.key() == Qt.Key.Key_F2):
            self.setCurrentIndex(current.siblingAtColumn(QUANTITY))
        super().keyPressEvent(event)

    def _toggle(self, index: QModelIndex) -> None:
        if index.column() != QUANTITY:
            rows = {each.row() for each in self.selectionModel().selectedRows()} | {index.row()}
            self._model.tick(rows, not self._model.is_ticked(index.row()))
