"""Rows, columns and scrolling, with the window's spacing."""

from __future__ import annotations

from typing import TypeAlias, TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QLayout, QScrollArea, QVBoxLayout, QWidget

Item: TypeAlias = QWidget | QLayout | tuple[QWidget | QLayout, int] | None
"""A widget or layout, one with its stretch factor, or None for stretching space."""

_ROOMY_WIDTH = 860
"""Pixels. In less, text wraps onto more lines, and a least height grows with it."""

_Box = TypeVar("_Box", bound=QBoxLayout)


def row(*items: Item, spacing: int = 10) -> QHBoxLayout:
    return _fill(QHBoxLayout(), items, spacing)


def column(*items: Item, spacing: int = 10) -> QVBoxLayout:
    return _fill(QVBoxLayout(), items, spacing)


def panel(layout: QLayout) -> QWidget:
    """A layout as a widget, for a tab or a splitter."""
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolling(content: QWidget, least_height: int = 0) -> QScrollArea:
    """Fills the room it has, and scrolls where that is below this or the content's minimum size."""
    area = QScrollArea(widgetResizable=True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.viewport().setObjectName("scrolling")
    holder = _Snug(least_height)
    holder.setLayout(column(content))
    area.setWidget(holder)
    holder.setAutoFillBackground(False)
    return area


def clear(layout: QLayout) -> None:
    """Delete the widgets of a layout."""
    while (item := layout.takeAt(0)) is not None:
        if (widget := item.widget()) is not None:
            widget.hide()
            widget.deleteLater()


class _Snug(QWidget):
    """Around wrapped text, Qt would scroll as soon as the preferred height does not fit."""

    def __init__(self, least_height: int) -> None:
        super().__init__()
        self._least_height = least_height

    def minimumSizeHint(self) -> QSize:
        wrapping = max(0, _ROOMY_WIDTH - self.width()) // 2 if self._least_height else 0
        return super().minimumSizeHint().expandedTo(QSize(0, self._least_height + wrapping))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.updateGeometry()

    def heightForWidth(self, width: int) -> int:
        return self.minimumSizeHint().height()


def _fill(box: _Box, items: tuple[Item, ...], spacing: int) -> _Box:
    box.setContentsMargins(0, 0, 0, 0)
    box.setSpacing(spacing)
    for item in items:
        content, stretch = item if isinstance(item, tuple) else (item, 0)
        if content is None:
            box.addStretch(1)
        elif isinstance(content, QLayout):
            box.addLayout(content, stretch)
        else:
            box.addWidget(content, stretch)
    return box
