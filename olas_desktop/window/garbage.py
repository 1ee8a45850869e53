"""Collects cyclic garbage on the window's thread only.

Python collects on whichever thread happens to allocate. A widget freed on a worker crashes Qt.
"""

from __future__ import annotations

import gc

from PySide6.QtCore import QObject, QTimer

from olas_desktop.window import jobs

_YOUNG_OBJECTS = 2000
_PASSES_PER_OLDER_PASS = 10


class GarbageCollector(QObject):
    """Takes over from automatic collection until ``release``."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        gc.disable()
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._collect)
        self._timer.start()

    def release(self) -> None:
        self._timer.stop()
        gc.enable()

    def _collect(self) -> None:
        young, middle, old = gc.get_count()
        if young < _YOUNG_OBJECTS:
            return
        # A full pass over a large document is a visible pause, so it waits for a quiet moment.
        if old >= _PASSES_PER_OLDER_PASS and not jobs.busy():
            gc.collect()
        else:
            gc.collect(1 if middle >= _PASSES_PER_OLDER_PASS else 0)
