"""``olas-desktop --self-check``: does this installation work from window to workbook?"""

from __future__ import annotations

import os
import sys
import tempfile
import time
import traceback
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer

from olas_desktop import self_check
from olas_desktop.self_check import Findings, require
from olas_desktop.window import jobs
from olas_desktop.window.application import Application, create_application, create_window
from olas_desktop.window.shell.pages import PAGES
from olas_planner.base.user_folder import user_folder

_PATIENCE_SECONDS = 600


def run() -> int:
    """Leaves its report, export and a screenshot in the user's folder; 0 if all is well."""
    folder = user_folder() / "self-check"
    folder.mkdir(parents=True, exist_ok=True)
    findings = Findings()

    def note(error: BaseException) -> None:
        findings.failures.append("".join(traceback.format_exception(error)))

    sys.excepthook = lambda kind, error, trace: note(error)
    # The user's own preferences and recovery files are neither read nor changed.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["OLAS_HOME"] = home
        app = create_application()
        try:
            _use_window(app, findings, folder)
        except Exception as error:
            note(error)
        jobs.end_all()
    findings.publish(folder)
    return 1 if findings.failures else 0


def _use_window(app: Application, findings: Findings, folder: Path) -> None:
    findings.display = app.platformName()
    window = create_window()
    require(not app.windowIcon().pixmap(32).isNull(), "The icon cannot be drawn.")
    findings.passed("window")
    window.open_example()
    _wait_for_jobs()
    findings.passed("example and solver ready")

    window.run()
    _wait_for_jobs()
    report = window.session.report
    if report is None:
        raise self_check.CheckFailed(f"The example gave no plan. {window.session.faults}")
    findings.total_cost = report.result.cost.total
    findings.passed("solved")

    jobs.Job(
        window, lambda _: self_check.check_export(report, folder / "plan.xlsx"), lambda _: None
    )
    _wait_for_jobs()
    findings.passed("exported")

    for name in (*PAGES, "Plan"):
        window.show_page(name)
        _wait_for_jobs()
    window.grab().save(str(folder / "window.png"))
    window.show_help()
    _wait_for_jobs()
    self_check.check_completeness(user_folder())
    findings.passed("every page and module")
    compiled = self_check.kernels_compiled_since(findings.started)
    findings.kernels = "compiled" if compiled else "loaded"


def _wait_for_jobs() -> None:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    loop = QEventLoop()
    while True:
        QTimer.singleShot(20, loop, loop.quit)
        loop.exec()
        if not jobs.busy():
            return
        require(time.monotonic() < deadline, "A background job does not end.")
