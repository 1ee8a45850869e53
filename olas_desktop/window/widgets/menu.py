"""Menus that are filled as they open, from plain pairs of a text and what it does."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple, TypeAlias

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QMenu, QWidget

from olas_desktop.window.widgets.text import Act, Button, tooltip


class MenuEntry(NamedTuple):
    text: str
    """``&`` marks a key: pass a user's text through ``menu_text``."""
    act: Act | Entries
    """What it does, or the entries of its submenu."""
    help: str = ""


Entries: TypeAlias = Iterable[MenuEntry | None]
"""None is a separator."""


class MenuButton(Button):
    def __init__(
        self, text: str, entries: Callable[[], Entries], role: Literal["plain", "link"] = "plain"
    ) -> None:
        super().__init__(text, None, role)
        self.entries = entries
        self.setMenu(QMenu(self))
        self.menu().aboutToShow.connect(self._list)

    def _list(self) -> None:
        self.menu().clear()
        _fill(self.menu(), self.entries())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down:
            self.showMenu()
        else:
            super().keyPressEvent(event)


def pop_up(view: QAbstractItemView, entries: Entries, position: QPoint | None = None) -> None:
    """At a position in the viewport, or else under the current cell, for the keyboard."""
    menu = QMenu(view)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    _fill(menu, entries)
    viewport: QWidget = view.viewport()
    under_cursor = view.visualRect(view.currentIndex()).intersected(viewport.rect()).bottomLeft()
    menu.popup(viewport.mapToGlobal(under_cursor if position is None else position))
    if position is None and menu.actions():
        menu.setActiveAction(menu.actions()[0])


def _fill(menu: QMenu, entries: Entries) -> None:
    menu.setToolTipsVisible(True)
    for entry in entries:
        if entry is None:
            menu.addSeparator()
        elif callable(entry.act):
            menu.addAction(entry.text, entry.act).setToolTip(tooltip(entry.help))
        else:
            below = menu.addMenu(entry.text)
            _fill(below, entry.act)
            below.setEnabled(not below.isEmpty())
