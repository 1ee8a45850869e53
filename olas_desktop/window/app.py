"""The ``olas-desktop`` command."""

from __future__ import annotations

import argparse
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt, QTimer

from olas_core.solving import prepare
from olas_desktop.window import jobs
from olas_desktop.window.application import create_application, create_window
from olas_desktop.window.shell.unexpected import UnexpectedErrors
from olas_desktop.window.warm_up import COMPILE_OPTION
from olas_planner.base.version import __version__


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    if options.compile:
        prepare(with_search=True, with_sharing=True)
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
