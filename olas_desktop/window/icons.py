"""The line icons in resources/icons, in any colour."""

from __future__ import annotations

from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from olas_desktop.bundled import bundled

_PIXELS = (18, 36, 54, 128)


@cache
def icon(name: str, colour: str = "") -> QIcon:
    drawing = bundled("resources", f"icons/{name}.svg").read_text(encoding="utf-8")
    renderer = QSvgRenderer(drawing.replace("currentColor", colour).encode())
    result = QIcon()
    for size in _PIXELS:
        pixmap = QPixmap(size, size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            renderer.render(painter)
        result.addPixmap(pixmap)
    return result
