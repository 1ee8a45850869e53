"""The parts that the files name, with a tick and a quantity each."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor

from olas_desktop.window.data.entry_locale import entry_locale
from olas_desktop.window.theme import colours
from olas_planner.report.importing_parts import Part, matching
from olas_planner.workbook.column import Kind, Name
from olas_planner.workbook.document import NAMED_COLUMNS
from olas_planner.workbook.value_text import value_text

NAME, DESCRIPTION, SUPPLIERS, DELIVERIES, QUANTITY = range(5)
_HEADERS = (
    "Part",
    Name.DESCRIPTION,
    "Suppliers with a price",
    "Dated order lines",
    Name.QUANTITY_PER_PRODUCT,
)
_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()


class PartsModel(QAbstractTableModel):
    picked_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.parts: Sequence[Part] = ()
        self._shown: list[Part] = []
        self._chosen: set[str] | None = None
        """None until the user ticks something."""
        self._quantities: dict[str, float] = {}
        self._filter = ""
        self._order = (-1, Qt.SortOrder.AscendingOrder)

    @property
    def ticked(self) -> list[str]:
        return [part.name for part in self.parts if self._is_ticked(part)]

    @property
    def picked(self) -> dict[str, float | None] | None:
        """None where the files already say the same."""
        ticked = self.ticked
        if not self._quantities and ticked == [p.name for p in self.parts if p.in_product]:
            return None
        return {name: self._quantities.get(name) for name in ticked}

    @property
    def gone(self) -> list[str]:
        """Parts that were ticked, as in the last import, but that these files do not name."""
        return sorted((self._chosen or set()) - {part.name for part in self.parts})

    def set_parts(self, parts: Sequence[Part]) -> None:
        self.parts = parts
        if self._chosen and not self.ticked:
            self._chosen = None
        self._arrange()

    def set_picked(self, picked: Mapping[str, float | None] | None) -> None:
        self._chosen = None if picked is None else set(picked)
        self._quantities = {name: q for name, q in (picked or {}).items() if q is not None}
        self._arrange()

    def set_filter(self, text: str) -> None:
        self._filter = text
        self._arrange()

    def is_ticked(self, row: int) -> bool:
        return self._is_ticked(self._shown[row])

    def tick(self, rows: Iterable[int], on: bool) -> None:
        """A part that nobody has a price for can only be unticked."""
        parts = [self._shown[row] for row in rows]
        names = {part.name for part in parts if part.suppliers or not on}
        self._chosen = set(self.ticked) | names if on else set(self.ticked) - names
        if parts:
            self.dataChanged.emit(self.index(0, NAME), self.index(len(self._shown) - 1, QUANTITY))
        self.picked_changed.emit()

    def tick_shown(self, on: bool) -> None:
        self.tick(range(len(self._shown)), on)

    def tick_only_shown(self) -> None:
        self._chosen = set()
        self.tick_shown(True)

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._shown)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(_HEADERS)

    def flags(self, index: _Index) -> Qt.ItemFlag:
        extra = {NAME: Qt.ItemFlag.ItemIsUserCheckable, QUANTITY: Qt.ItemFlag.ItemIsEditable}
        return super().flags(index) | extra.get(index.column(), Qt.ItemFlag.NoItemFlags)

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        part, column = self._shown[index.row()], index.column()
        if role in (_Role.DisplayRole, _Role.EditRole):
            quantity = value_text(self._quantity(part), Kind.NUMBER)
            figures = (f"{part.suppliers or 'none'}", f"{part.deliveries:,}")
            return (
                part.name,
                part.description,
                *figures,
                quantity if self._is_ticked(part) else "",
            )[column]
        if role == _Role.CheckStateRole and column == NAME:
            return Qt.CheckState.Checked if self._is_ticked(part) else Qt.CheckState.Unchecked
        if role == _Role.ForegroundRole and not part.suppliers:
            return QColor(colours().muted)
        return _alignment(column) if role == _Role.TextAlignmentRole else None

    def setData(self, index: _Index, value: Any, role: int = _Role.EditRole) -> bool:
        if role == _Role.CheckStateRole:
            self.tick([index.row()], not self.is_ticked(index.row()))
            return True
        quantity = entry_locale(None).read(str(value), NAMED_COLUMNS[_HEADERS[QUANTITY]])
        if not isinstance(quantity, float) or quantity <= 0:
            return False
        self._quantities[self._shown[index.row()].name] = quantity
        self.tick([index.row()], True)
        return True

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == _Role.TextAlignmentRole:
            return _alignment(section)
        return _HEADERS[section] if role == _Role.DisplayRole else None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = (column, order)
        self._arrange()

    def _is_ticked(self, part: Part) -> bool:
        return part.in_product if self._chosen is None else part.name in self._chosen

    def _quantity(self, part: Part) -> float:
        return self._quantities.get(part.name, part.quantity)

    def _arrange(self) -> None:
        column, order = self._order

        def key(part: Part) -> Any:
            quantity = self._quantity(part) * self._is_ticked(part)
            names = (part.name.casefold(), part.description.casefold())
            return (*names, part.suppliers, part.deliveries, quantity)[column]

        self.beginResetModel()
        self._shown = matching(self.parts, self._filter)
        if column >= 0:
            self._shown.sort(key=key, reverse=order == Qt.SortOrder.DescendingOrder)
        self.endResetModel()
        self.picked_changed.emit()


def _alignment(column: int) -> Qt.AlignmentFlag:
    across = Qt.AlignmentFlag.AlignLeft if column <= DESCRIPTION else Qt.AlignmentFlag.AlignRight
    return across | Qt.AlignmentFlag.AlignVCenter
