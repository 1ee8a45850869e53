"""Rows, columns and scrolling, with the window's spacing."""

from __future__ import annotations

from typing import TypeAlias, TypeVar

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QHBoxLayout,
    QLayout,
    QScrollArea,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

Item: TypeAlias = QWidget | QLayout | tuple[QWidget | QLayout, int] | None
"""A widget or layout, one with its stretch factor, or None for stretching space."""

_ROOMY_WIDTH = 860
"""Pixels. In less, text wraps onto more lines, and a least height grows with it."""
_FOLD_BELOW, _FOLD_HEIGHT = 780, 240
"""In a page of less width, what stands beside each other is stacked, and needs this much more."""

_Box = TypeVar("_Box", bound=QBoxLayout)


def row(*items: Item, spacing: int = 10) -> QHBoxLayout:
    return _fill(QHBoxLayout(), items, spacing)


def beside(*items: Item, spacing: int = 10) -> QHBoxLayout:
    """A row that becomes a column where its page is narrow."""
    return _fill(_FoldingRow(), items, spacing)


def column(*items: Item, spacing: int = 10) -> QVBoxLayout:
    return _fill(QVBoxLayout(), items, spacing)


def panel(layout: QLayout) -> QWidget:
    """A layout as a widget, for a tab or a splitter."""
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolling(content: QWidget, least_height: int = 0, *, folds: bool = False) -> QScrollArea:
    """Fills the room it has, and scrolls where that is below this or the content's minimum size.

    If it ``folds``, a narrow one stacks what its content has ``beside`` each other.
    """
    area = QScrollArea(widgetResizable=True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.viewport().setObjectName("scrolling")
    holder = _Snug(least_height)
    holder.setLayout(column(content))
    area.setWidget(holder)
    if folds:
        area.viewport().installEventFilter(holder)
    holder.setAutoFillBackground(False)
    return area


def clear(layout: QLayout) -> None:
    """Delete the widgets of a layout."""
    while (item := layout.takeAt(0)) is not None:
        if (widget := item.widget()) is not None:
            widget.hide()
            widget.deleteLater()


class FoldingSplitter(QSplitter):
    """As ``beside``, with a handle."""

    def fold(self, is_narrow: bool) -> None:
        self.setOrientation(Qt.Orientation.Vertical if is_narrow else Qt.Orientation.Horizontal)


class _FoldingRow(QHBoxLayout):
    def fold(self, is_narrow: bool) -> None:
        way = self.Direction.TopToBottom if is_narrow else self.Direction.LeftToRight
        if way != self.direction():
            self.setDirection(way)
            widget = self.parentWidget()
            while widget is not None:  # A hidden tab would keep its old width until it is shown.
                if (layout := widget.layout()) is not None:
                    layout.invalidate()
                widget.updateGeometry()
                widget = widget.parentWidget()


class _Snug(QWidget):
    """Around wrapped text, Qt would scroll as soon as the preferred height does not fit."""

    def __init__(self, least_height: int) -> None:
        super().__init__()
        self._least_height, self._is_narrow = least_height, False

    def minimumSizeHint(self) -> QSize:
        wrapping = max(0, _ROOMY_WIDTH - self.width()) // 2 + _FOLD_HEIGHT * self._is_narrow
        least = self._least_height and self._least_height + wrapping
        return super().minimumSizeHint().expandedTo(QSize(0, least))

    def heightForWidth(self, width: int) -> int:
        if self._is_narrow and not self._least_height:
            return super().heightForWidth(width)
        return self.minimumSizeHint().height()

    def eventFilter(self, viewport: QObject, event: QEvent) -> bool:
        """It is resized with the window, and asked for a new layout when a tab is built."""
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            self._fold()
        return False

    def _fold(self) -> None:
        viewport = self.parentWidget()
        area = viewport and viewport.parentWidget()
        was_narrow, self._is_narrow = self._is_narrow, bool(area and area.width() < _FOLD_BELOW)
        if not (was_narrow or self._is_narrow):
            return  # All starts out side by side, so a wide page has nothing to look for.
        for box in self.findChildren(_FoldingRow):
            box.fold(self._is_narrow)
        for splitter in self.findChildren(FoldingSplitter):
            splitter.fold(self._is_narrow)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.updateGeometry()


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
