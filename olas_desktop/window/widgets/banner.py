"""A coloured line of news, with at most one thing to do about it."""

from __future__ import annotations

from typing import Literal, TypeAlias

from PySide6.QtWidgets import QFrame, QLabel, QSizePolicy

from olas_desktop.window.icons import icon
from olas_desktop.window.theme import colours, theme
from olas_desktop.window.widgets.layout import row
from olas_desktop.window.widgets.text import Act, ActionButton, Label, restyle

Tone: TypeAlias = Literal["info", "good", "warning", "error"]


class Banner(QFrame):
    """Hidden until ``show_message``."""

    def __init__(self) -> None:
        super().__init__()
        self._tone: Tone = "info"
        self._symbol = QLabel()
        self.label = Label(wrap=True)
        self.button = ActionButton()
        layout = row(self._symbol, (self.label, 1), self.button)
        layout.setContentsMargins(12, 7, 8, 7)
        self.setLayout(layout)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.hide()
        theme().changed.connect(self._paint_symbol)

    def show_message(
        self, text: str, tone: Tone = "info", action: str = "", act: Act | None = None
    ) -> None:
        """An empty text hides the banner. ``action`` is the button's text."""
        self._tone = tone
        restyle(self, "banner", tone)
        self._paint_symbol()
        self.label.setText(text)
        self.button.offer(action, act)
        self.setVisible(bool(text))

    def _paint_symbol(self) -> None:
        colour = getattr(colours(), "accent" if self._tone == "info" else self._tone)
        self._symbol.setPixmap(icon(self._tone, colour).pixmap(18))
