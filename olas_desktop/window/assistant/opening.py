"""Reading files in the background, and calling the assistant where they need it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QWidget

from olas_desktop.faults import InputError
from olas_desktop.reading.draft import Draft, open_draft
from olas_desktop.window.assistant.dialog import Assistant
from olas_desktop.window.jobs import Job, Task
from olas_desktop.window.widgets.job_bar import JobBar
from olas_desktop.window.widgets.layout import column
from olas_desktop.window.widgets.messages import show_message
from olas_desktop.workbook.document import Document

_QUIET_MILLISECONDS = 300
"""Most files are read sooner, and then no progress flashes up."""
_FAULTS_SHOWN = 5


def open_files(
    parent: QWidget,
    paths: Sequence[Path],
    on_document: Callable[[Document], None],
    *,
    always_ask: bool = False,
) -> None:
    """Returns at once. ``on_document`` is not called if reading fails or the user cancels."""

    def read(task: Task) -> Document | Draft:
        draft = open_draft(paths, task.report)
        if always_ask or not draft.is_in_our_format:
            return draft
        assembly = draft.assemble(task.report)
        task.report("Opening")
        return draft if assembly.faults else assembly.document

    def go_on(outcome: Document | Draft) -> None:
        if isinstance(outcome, Document):
            on_document(outcome)
        else:
            Assistant(parent, outcome, on_document).open()

    def refuse(error: InputError) -> None:
        texts = [str(fault) for fault in error.faults]
        details = "\n".join(texts) if len(texts) > _FAULTS_SHOWN else ""
        text = "\n\n".join(texts[:_FAULTS_SHOWN])
        show_message(parent, "Nothing was opened.", text, details=details)

    for earlier in parent.findChildren(_Progress):
        earlier.reject()
    job = Job(parent, read, go_on, on_failure=refuse, expected=InputError, activity="Reading")
    _Progress(parent, job)


class _Progress(QDialog):
    def __init__(self, parent: QWidget, job: Job) -> None:
        super().__init__(parent)
        self.setWindowTitle("Opening")
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self.setMinimumWidth(460)
        bar = JobBar("Cancel")
        layout = column(bar)
        layout.setContentsMargins(20, 18, 20, 18)
        self.setLayout(layout)
        bar.watch(job)
        bar.button.clicked.connect(self.reject)
        self.rejected.connect(job.abandon)
        job.ended.connect(self.hide)
        job.ended.connect(self.deleteLater)
        QTimer.singleShot(_QUIET_MILLISECONDS, self, lambda: self.setVisible(job.running))
