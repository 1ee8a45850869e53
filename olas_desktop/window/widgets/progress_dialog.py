"""Progress and Cancel for a job that the user has to wait for."""

from __future__ import annotations

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialog, QWidget

from olas_desktop.window.jobs import Job
from olas_desktop.window.widgets.job_bar import JobBar
from olas_desktop.window.widgets.layout import column

_PATIENCE_MILLISECONDS = 300


def show_progress(parent: QWidget, title: str, job: Job) -> None:
    """A quick job ends before the dialog appears. Closing the dialog stops the job."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setMinimumWidth(420)
    bar = JobBar("Cancel")
    layout = column(bar)
    layout.setContentsMargins(18, 18, 18, 18)
    dialog.setLayout(layout)
    bar.watch(job)
    dialog.rejected.connect(job.stop)
    job.ended.connect(dialog.accept)
    job.ended.connect(dialog.deleteLater)

    def open_if_running() -> None:
        if job.running:
            dialog.open()

    QTimer.singleShot(_PATIENCE_MILLISECONDS, dialog, open_if_running)
