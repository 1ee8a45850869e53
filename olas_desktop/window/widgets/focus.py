"""Where the keyboard starts in a page or a panel."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QWidget


def start_focus_at(container: QWidget, target: QWidget) -> None:
    """Not a focus proxy, since Tab would then jump over the controls that come before it."""
    (_entrance_of(container) or _Entrance(container)).target = target


def has_start(container: QWidget) -> bool:
    return _entrance_of(container) is not None


class _Entrance(QObject):
    target: QWidget

    def __init__(self, container: QWidget) -> None:
        super().__init__(container)
        container.installEventFilter(self)

    def eventFilter(self, container: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn:
            self.target.setFocus()
        return False


def _entrance_of(container: QWidget) -> _Entrance | None:
    return container.findChild(_Entrance, options=Qt.FindChildOption.FindDirectChildrenOnly)
