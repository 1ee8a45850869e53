"""The list of pages at the window's side."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QFrame, QLabel, QListWidget, QListWidgetItem

from olas_desktop.window.icons import icon
from olas_desktop.window.keys import native, page_keys
from olas_desktop.window.places import PageName
from olas_desktop.window.shell.pages import PAGES
from olas_desktop.window.widgets.layout import column, row
from olas_desktop.window.widgets.text import Button, Label

_WIDE, _NARROW = 184, 60
_INK, _FAINT, _ALERT = "#dbe3f1", "#66748c", "#ffc857"


class SideBar(QFrame):
    page_chosen = Signal(str)

    def __init__(self, on_help: Callable[[], object]) -> None:
        super().__init__()
        self.setObjectName("side")
        self._narrow = False
        self._notes: dict[PageName, tuple[str, str]] = {}
        self.list = QListWidget()
        self.list.setAccessibleName("Pages")
        self.list.setIconSize(QSize(18, 18))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._items = {name: QListWidgetItem(self.list) for name in PAGES}
        self.list.currentRowChanged.connect(lambda at: self.page_chosen.emit(list(PAGES)[at]))
        self._help = Button("", on_help, "link")
        self._help.setIcon(icon("help", _INK))
        self._help.setAccessibleName("Help")
        logo = QLabel()
        logo.setPixmap(icon("olas").pixmap(32))
        self._name = Label("OLAS Planner", "heading")
        brand = row(logo, (self._name, 1), spacing=7)
        brand.setContentsMargins(5, 0, 0, 6)
        layout = column(brand, (self.list, 1), self._help)
        layout.setContentsMargins(9, 14, 9, 10)
        self.setLayout(layout)
        self._refresh()

    def mark_current(self, name: str) -> None:
        self.list.blockSignals(True)
        self.list.setCurrentItem(self._items[PageName(name)])
        self.list.blockSignals(False)

    def set_available(self, available: bool) -> None:
        """Every page but Start needs a document."""
        for item in (each for name, each in self._items.items() if name is not PageName.START):
            usable = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
            item.setFlags(usable if available else Qt.ItemFlag.NoItemFlags)

    def set_listed(self, name: PageName, listed: bool) -> None:
        self._items[name].setHidden(not listed)

    def set_notes(self, notes: dict[PageName, tuple[str, str]]) -> None:
        """By page: the icon that takes the place of its own, and why."""
        self._notes = notes
        self._refresh()

    def set_narrow(self, narrow: bool) -> None:
        if narrow != self._narrow:
            self._narrow = narrow
            self._refresh()

    def _refresh(self) -> None:
        self.setFixedWidth(_NARROW if self._narrow else _WIDE)
        self._name.setHidden(self._narrow)
        self._help.setText("" if self._narrow else "  Help")
        for number, (name, item) in enumerate(self._items.items(), 1):
            symbol, note = self._notes.get(name, ("", ""))
            keys = native(page_keys(number))
            item.setText("" if self._narrow else f" {name}")
            item.setToolTip(f"{name} ({keys})\n{note or PAGES[name].purpose}")
            item.setData(Qt.ItemDataRole.AccessibleTextRole, f"{name} {note}".strip())
            item.setIcon(_item_icon(symbol or name.name.lower(), _ALERT if note else _INK))


def _item_icon(name: str, colour: str) -> QIcon:
    """Qt would tint the selected and disabled forms for a light background."""
    result = QIcon(icon(name, colour))
    for mode, ink in ((QIcon.Mode.Selected, colour), (QIcon.Mode.Disabled, _FAINT)):
        for size in icon(name, ink).availableSizes():
            result.addPixmap(icon(name, ink).pixmap(size, 1.0), mode)
    return result
