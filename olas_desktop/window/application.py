"""The Qt application and its window, set up."""

from __future__ import annotations

import gc
import sys
from pathlib import Path

from PySide6.QtCore import QEvent, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from olas_desktop.bundled import bundled
from olas_desktop.window.garbage import GarbageCollector
from olas_desktop.window.preferences import preferences
from olas_desktop.window.shell.main_window import MainWindow
from olas_desktop.window.theme import theme
from olas_desktop.window.warm_up import start_warm_up
from olas_planner.base.version import __version__

# Whenever Qt calls into Python it waits this long for a busy worker to hand over the GIL.
# At the default of 5 ms, painting one table takes seconds.
_SWITCH_SECONDS = 0.0002


class Application(QApplication):
    files_requested = Signal(object)
    """macOS hands over files by event, one at a time, rather than on the command line."""

    def __init__(self) -> None:
        super().__init__(sys.argv[:1])
        self._requested: list[Path] = []

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QFileOpenEvent):
            return super().event(event)
        if not self._requested:
            QTimer.singleShot(100, self, self._pass_on_files)
        self._requested.append(Path(event.file()))
        return True

    def _pass_on_files(self) -> None:
        paths, self._requested = self._requested, []
        self.files_requested.emit(paths)


def create_application() -> Application:
    sys.setswitchinterval(_SWITCH_SECONDS)
    app = Application()
    app.setApplicationName("OLAS Planner")
    app.setApplicationVersion(__version__)
    app.setWindowIcon(QIcon(str(bundled("resources", "icons/olas.svg"))))
    theme().apply(str(preferences().value("theme", "system")))
    gc.freeze()  # What has been imported stays, so no later collection need look at it.
    GarbageCollector(app)
    return app


def create_window() -> MainWindow:
    """Shown, with the solver and the charts getting ready behind it."""
    window = MainWindow()
    window.show_as_last_time()
    QApplication.processEvents()  # Paint first: the warm-up competes for the GIL.
    start_warm_up(window)
    return window
