"""What happens on a bug: it is logged, the user's data is kept, and a dialog says so."""

from __future__ import annotations

import faulthandler
import logging
import platform
import sys
import threading
import traceback
from collections.abc import Callable
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, QUrl, Signal, qVersion
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMessageBox, QWidget
from shiboken6 import isValid

from olas_desktop.window.widgets.messages import show_message
from olas_planner.base.user_folder import user_folder
from olas_planner.base.version import __version__

_LOG_BYTES = 1_000_000
_log = logging.getLogger("olas")


def log_path() -> Path:
    return user_folder() / "logs" / "olas.log"


def show_log_folder() -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(log_path().parent))


class UnexpectedErrors(QObject):
    _raised = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.box: QMessageBox | None = None
        self._window: QWidget | None = None
        self._keep_data: Callable[[], object] = lambda: None
        self._logged = False
        self._shown: set[str] = set()
        # Queued, since the error may come from a paint event or another thread.
        self._raised.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        """Open the log, and take over uncaught exceptions."""
        sys.excepthook = self.handle
        threading.excepthook = lambda raised: self.handle(
            raised.exc_type, raised.exc_value, raised.exc_traceback
        )
        try:
            log_path().parent.mkdir(parents=True, exist_ok=True)
            handler = RotatingFileHandler(log_path(), "a", _LOG_BYTES, 1, encoding="utf-8")
            # A crash in compiled code leaves its trace here.
            faulthandler.enable(log_path().with_name("crashes.log").open("ab"))
        except OSError:
            return
        handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
        _log.addHandler(handler)
        self._logged = True

    def protect(self, window: QWidget, keep_data: Callable[[], object]) -> None:
        self._window, self._keep_data = window, keep_data

    def handle(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        details = (
            f"OLAS Planner {__version__}, Python {platform.python_version()}, Qt {qVersion()}, "
            f"{platform.platform()}\n{''.join(traceback.format_exception(kind, error, trace))}"
        )
        _log.error(details)
        if self._window is None:  # Start-up failed, and no event loop will come to show it.
            if sys.stderr is not None:
                sys.stderr.write(details)
            self._open_box("OLAS Planner could not start.", details).exec()
        else:
            self._raised.emit(details)

    def _show(self, details: str) -> None:
        # An error in painting would come back each time its dialog is closed.
        if (self.box is not None and isValid(self.box)) or (
            details in self._shown and "paint" in details.lower()
        ):
            return
        self._shown.add(details)
        advice = "Your data is still open and your files are unchanged. Save your work"
        try:
            self._keep_data()
        except Exception:
            _log.exception("The recovery copy failed")
            advice += " now: no recovery copy could be made"
        self.box = self._open_box(f"Something went wrong in OLAS Planner.\n\n{advice}.", details)

    def _open_box(self, heading: str, details: str) -> QMessageBox:
        what = f"this log file:\n{log_path()}" if self._logged else "the details below."
        choices = {"Show the log file": show_log_folder} if self._logged else {}
        return show_message(
            self._window,
            heading,
            f"To have it put right, send whoever gave you the program {what}",
            details=details,
            choices={**choices, "Close": None},
            icon=QMessageBox.Icon.Critical,
        )
