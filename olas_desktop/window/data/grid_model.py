"""One input table for Qt's views, with a blank line at the end to type a new row in.

A *place* is a line on the screen; a *row* is an index into the table.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Literal

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QFont

from olas_desktop.window.data.entry_locale import entry_locale
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.table_model import (
    LEFT,
    LONG_TEXT,
    RIGHT,
    ROOT,
    Index,
    on_two_lines,
)
from olas_desktop.window.widgets.text import tooltip
from olas_planner.base.faults import Fault
from olas_planner.edits.changes import with_texts
from olas_planner.edits.past_offers import PastOffer, PastOffers
from olas_planner.edits.row_order import Arrangement
from olas_planner.study.study import Study
from olas_planner.workbook.column import Column, Kind, Sheet
from olas_planner.workbook.document import BadCell, InputTable, Value
from olas_planner.workbook.sheets import OFFERS

_Role = Qt.ItemDataRole
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
_WORDS = (Kind.TEXT, Kind.CHOICE, Kind.ANY)
_LONGEST_TOOLTIP = 1000
_ROLES = {
    _Role.DisplayRole,
    _Role.EditRole,
    _Role.TextAlignmentRole,
    _Role.ToolTipRole,
    _Role.FontRole,
}
FIRST_ROW_NUMBER = 2
"""Rows are numbered as in the saved workbook, where the headers are row 1."""


class GridModel(QAbstractTableModel):
    def __init__(self, session: Session, sheet: Sheet) -> None:
        super().__init__()
        self.session = session
        self.table = InputTable(sheet)
        self.past = PastOffers()
        """For Offers: those known from Deliveries alone, which are shown as its last rows."""
        self._own: InputTable | None = None
        self._study: Study | None = None
        self.locale = entry_locale(None)
        self.arrangement = Arrangement()
        self.order: list[int] = []
        """The row at each place."""
        self.faults: dict[int, list[Fault]] = {}
        """By row."""

    def follow_document(self) -> None:
        """As in Excel, an edited row stays where it is until the next sort or filter."""
        document = self.session.document
        self.locale = entry_locale(document)
        own = document.table(self.table.sheet) if document else InputTable(self.table.sheet)
        study = self.session.study
        if own.sheet is OFFERS and study is not None and study is not self._study:
            self._study, self.past, self._own = study, PastOffers.of(study), None
        if own is self._own:
            return
        self._own, table = own, self.past.below(own)
        if table.headers == self.table.headers and len(table.rows) == len(self.table.rows):
            self.table = table
            self._repaint()
        else:
            self.faults = {}
            self._rearrange(table, replace(self.arrangement, only=None))

    def arrange(self, arrangement: Arrangement) -> None:
        self._rearrange(self.table, arrangement)

    def mark(self, faults: Iterable[Fault]) -> None:
        by_row = defaultdict(list)
        for fault in faults:
            spot = fault.spot
            if spot and spot.sheet == self.table.sheet.name and spot.row is not None:
                by_row[spot.row].append(fault)
        self.faults = dict(by_row)
        self._repaint()

    def commit(self, table: InputTable, label: str) -> None:
        """One undoable step. New rows show at the end, whatever the sorting and the filter."""
        document = self.session.document
        if document is None or table is self.table:
            return
        if added := range(len(self.table.rows), len(table.rows)):
            # The blank line becomes the first new row, so that the cursor stays on it.
            self.beginInsertRows(ROOT, len(self.order) + 1, len(self.order) + len(added))
            self.table = table
            self.order += added
            self.endInsertRows()
            self._repaint()
        edited, rows = self.past.edited(document, table)
        if rows and len(rows) == len(self.table.rows):
            self.order = [rows[row] for row in self.order]
        self._own = None
        self.session.edit(edited, label)
        self.follow_document()

    def past_offer(self, place: int) -> PastOffer | None:
        row = self.row_at(place)
        return None if row is None else self.past.behind(self.table.rows[row])

    def row_at(self, place: int) -> int | None:
        """None for the blank line."""
        return self.order[place] if 0 <= place < len(self.order) else None

    def cell(self, index: Index) -> tuple[Value, Column]:
        row = self.row_at(index.row())
        if row is None:
            return None, self.table.declaration(index.column())
        values = self.table.rows[row].values
        return values[index.column()], self.table.declaration(index.column(), values)

    def trouble(self, index: Index) -> tuple[Literal["error", "warning"], str] | None:
        """The severity and the words of what is wrong with a cell."""
        row = self.row_at(index.row())
        if row is None:
            return None
        faults = [
            fault
            for fault in self.faults.get(row, ())
            if fault.spot and (fault.spot.column or 0) == index.column()
        ]
        if faults:
            words = "\n".join(f"{fault.cause} {fault.remedy}" for fault in faults[:3])
            return min(fault.severity for fault in faults), words
        value = self.table.rows[row].values[index.column()]
        return ("warning", f"{value.cause} {value.remedy}") if isinstance(value, BadCell) else None

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order) + 1

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.sheet.columns + self.table.extra_columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role not in _ROLES:
            return None
        if role == _Role.FontRole:
            return _italic() if self.past_offer(index.row()) else None
        value, column = self.cell(index)
        if role == _Role.TextAlignmentRole:
            return LEFT if self.table.declaration(index.column()).kind in _WORDS else RIGHT
        if role == _Role.EditRole:
            return self.locale.write(value, column.kind)
        text = self.locale.show(value, column)[:_LONGEST_TOOLTIP]
        if role == _Role.DisplayRole:
            return text
        trouble = self.trouble(index)
        return tooltip(trouble[1] if trouble else text if len(text) > LONG_TEXT else "") or None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        if value != self.data(index, _Role.EditRole):
            row = self.row_at(index.row())
            rows = [len(self.table.rows) if row is None else row]
            table = with_texts(self.table, rows, [index.column()], [[str(value)]], self.locale)
            name = self.table.headers[index.column()].lower()
            self.commit(table, "add row" if row is None else f"change {name}")
        return True

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return self._row_header(section, role)
        if not 0 <= section < self.columnCount():
            return None
        column = self.table.declaration(section)
        if role == _Role.DisplayRole:
            return on_two_lines(column.name) + (" *" if column.required else "")
        if role == _Role.ToolTipRole:
            return tooltip(column.help + (" Required." if column.required else ""))
        if role == _Role.FontRole and section >= len(self.table.sheet.columns):
            font = QFont()
            font.setItalic(True)
            return font
        if role == _Role.TextAlignmentRole:
            return LEFT if column.kind in _WORDS else RIGHT
        return None

    def _row_header(self, place: int, role: int) -> Any:
        row = self.row_at(place)
        faults = self.faults.get(row, ()) if row is not None else ()
        if role == _Role.DisplayRole:
            return "+" if row is None else f"{'! ' if faults else ''}{row + FIRST_ROW_NUMBER}"
        return RIGHT if role == _Role.TextAlignmentRole else None

    def _rearrange(self, table: InputTable, arrangement: Arrangement) -> None:
        if (arrangement.sorted_by or 0) >= len(table.headers):
            arrangement = replace(arrangement, sorted_by=None)
        self.beginResetModel()
        self.table, self.arrangement = table, arrangement
        self.order = arrangement.order(table, self.locale)
        self.endResetModel()

    def _repaint(self) -> None:
        last = len(self.order)
        self.dataChanged.emit(self.index(0, 0), self.index(last, self.columnCount() - 1))
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, last)


def _italic() -> QFont:
    font = QFont()
    font.setItalic(True)
    return font
