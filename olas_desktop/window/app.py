"""The ``olas-desktop`` command."""

from __future__ import annotations

import argparse
import gc
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

import olas_core
from olas_desktop.bundled import bundled
from olas_desktop.window import jobs
from olas_desktop.window.garbage import GarbageCollector
from olas_desktop.window.preferences import preferences
from olas_desktop.window.shell.main_window import MainWindow
from olas_desktop.window.shell.unexpected import UnexpectedErrors
from olas_desktop.window.theme import theme
from olas_desktop.window.warm_up import COMPILE_OPTION, start_warm_up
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


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    if options.compile:
        olas_core.warm_up()
        return 0
    if options.self_check:
        from olas_desktop.window import self_check

        return self_check.run()

    app = create_application()
    errors = UnexpectedErrors()
    errors.install()
    window = create_window()
    errors.protect(window, window.saving.keep_recovery_copy)
    app.files_requested.connect(window.open_files)
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window, window.close))
    if options.files:
        # Only afterwards, so that the files cannot take the place of recovered work.
        once = Qt.ConnectionType.SingleShotConnection
        window.session.opened.connect(window.saving.offer_recovery, once)
        window.open_files(options.files)
    else:
        QTimer.singleShot(0, window, window.saving.offer_recovery)
    code = app.exec()
    jobs.end_all()
    return code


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


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="olas-desktop",
        description="Choose suppliers and order dates for an assembly with uncertain lead times.",
    )
    parser.add_argument(
        "files", metavar="FILE", nargs="*", type=Path, help="a workbook, or exports to combine"
    )
    parser.add_argument("--version", action="version", version=f"OLAS Planner {__version__}")
    parser.add_argument(
        "--self-check",
        action="store_true",
        help="open the window, solve and export the example, and exit with 0 if all is well",
    )
    parser.add_argument(COMPILE_OPTION, action="store_true", help=argparse.SUPPRESS)
    return parser


if __name__ == "__main__":
    sys.exit(main())
