"""Labels, buttons and tooltips that never read a user's text as markup."""

from __future__ import annotations

import html
from collections.abc import Callable
from typing import Literal, TypeAlias

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QLineEdit, QPushButton, QWidget

Act: TypeAlias = Callable[[], object]
Role: TypeAlias = (
    Literal["body", "title", "figure", "lead", "heading", "strong", "muted", "caption"]
    | Literal["good", "warning", "error"]
)


class Label(QLabel):
    """Plain text. Pass ``wrap=True`` for sentences, so that they cannot widen the window."""

    def __init__(self, text: str = "", role: Role = "body", *, wrap: bool = False) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self.setProperty("role", role)
        self.setText(text)
        if wrap:
            self.setMinimumWidth(40)  # Else the longest word, which may be a path, sets it.

    def set_role(self, role: Role) -> None:
        restyle(self, "role", role)

    def show_text(self, text: str) -> None:
        """Set the text, and take up no room while it is empty."""
        self.setText(text)
        if not text or self.parentWidget() is not None:
            self.setVisible(bool(text))


class ElidedLabel(Label):
    """One line that is cut short with … where it does not fit."""

    def minimumSizeHint(self) -> QSize:
        return QSize(20, super().minimumSizeHint().height())

    def setText(self, text: str) -> None:
        super().setText(" ".join(text.splitlines()))
        self.setToolTip(tooltip(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.contentsRect()
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, area.width())
        with QPainter(self) as painter:
            painter.drawText(area, self.alignment(), text)


class Button(QPushButton):
    """Give a page one ``primary`` button at most. ``&`` marks the Alt key; see ``menu_text``."""

    def __init__(
        self,
        text: str,
        on_click: Act | None = None,
        role: Literal["plain", "primary", "link"] = "plain",
    ) -> None:
        super().__init__(text)
        self.setProperty("role", role)
        self.setAutoDefault(True)  # Enter presses it while it has the focus.
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        if on_click is not None:
            self.clicked.connect(lambda: on_click())


class ActionButton(Button):
    """The one thing to do about a message. Hidden while there is nothing to do."""

    def __init__(self, role: Literal["plain", "primary"] = "plain") -> None:
        super().__init__("", lambda: self._act and self._act(), role)
        self._act: Act | None = None

    def offer(self, text: str, act: Act | None) -> None:
        self._act = act
        self.setText(text)
        self.setVisible(bool(text))


class FilterBox(QLineEdit):
    def __init__(self) -> None:
        super().__init__(placeholderText="Filter", clearButtonEnabled=True)
        self.setAccessibleName("Filter the rows")
        self.setFixedWidth(170)


def tooltip(text: str) -> str:
    """For ``setToolTip`` and ``ToolTipRole``, which would otherwise guess at markup."""
    return f"<qt>{markup(text)}</qt>" if text else ""


def markup(text: str) -> str:
    """For the few places that take only rich text, such as pyqtgraph's titles."""
    return html.escape(text).replace("\n", "<br>")


def menu_text(text: str) -> str:
    """For a user's text in a menu, tab or button, where ``&`` would mark a key."""
    return " ".join(text.replace("&", "&&").split())


def restyle(widget: QWidget, name: str, value: str) -> None:
    """Change a property that the style sheet selects on."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
