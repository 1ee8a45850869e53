"""A row of tabs that come and go, known by a key rather than by their place or text."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QTabBar

from olas_desktop.window.widgets.menu import Entries, MenuButton, MenuEntry
from olas_desktop.window.widgets.text import menu_text


class Tabs(QTabBar):
    """Put ``all_button`` beside it: it lists the tabs, and shows only when some do not fit."""

    def __init__(self, name: str) -> None:
        super().__init__(expanding=False, usesScrollButtons=True)
        self.setAccessibleName(name)
        self.keys: list[str] = []
        self.all_button = MenuButton("All", self._entries, "link")
        self.all_button.setAccessibleName(f"All {name.lower()}")

    @property
    def current(self) -> str:
        return self.keys[self.currentIndex()] if self.keys else ""

    def set_tabs(self, texts: Mapping[str, str]) -> None:
        """The current tab stays if it can, else the first takes over. No signal fires."""
        if list(texts) != self.keys:
            current, self.keys = self.current, list(texts)
            with QSignalBlocker(self):
                while self.count():
                    self.removeTab(0)
                for _ in texts:
                    self.addTab("")
                self.turn_to(current)
        for index, text in enumerate(texts.values()):
            self.setTabText(index, text.replace("&", "&&"))
        self._offer_list()

    def turn_to(self, key: str) -> None:
        if key in self.keys:
            self.setCurrentIndex(self.keys.index(key))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._offer_list()

    def _offer_list(self) -> None:
        if self.all_button.parentWidget() is not None:
            self.all_button.setVisible(self.sizeHint().width() > self.width())

    def _entries(self) -> Entries:
        for index, key in enumerate(self.keys):
            text = menu_text(self.tabText(index).replace("&&", "&"))
            yield MenuEntry(text, partial(self.turn_to, key))
