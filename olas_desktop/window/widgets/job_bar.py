"""Progress and Stop for a background job."""

from __future__ import annotations

from PySide6.QtWidgets import QProgressBar, QWidget

from olas_desktop.window.jobs import Job
from olas_desktop.window.widgets.layout import column, row
from olas_desktop.window.widgets.text import Button, ElidedLabel

_STEPS = 1000


class JobBar(QWidget):
    """Visible only while the job that it watches runs. An empty ``stop_text`` hides the button."""

    def __init__(self, stop_text: str = "Stop") -> None:
        super().__init__()
        self._job: Job | None = None
        self.label = ElidedLabel(role="muted")
        self.bar = QProgressBar(textVisible=False)
        self.button = Button(stop_text, self.stop)
        self.setLayout(row((column(self.label, self.bar, spacing=4), 1), self.button))
        self.button.setVisible(bool(stop_text))
        self.hide()

    def watch(self, job: Job) -> None:
        self._job = job
        job.progressed.connect(self._refresh)
        job.ended.connect(self._refresh)
        self._refresh()

    def stop(self) -> None:
        if self._job is not None:
            self._job.stop()

    def _refresh(self) -> None:
        if self._job is None:
            return
        activity, share = self._job.status
        self.label.setText("Stopping…" if self._job.stopping else f"{activity.rstrip('….')}…")
        self.bar.setMaximum(0 if share is None and self._job.running else _STEPS)
        self.bar.setValue(round((share or 0) * _STEPS))
        self.button.setEnabled(not self._job.stopping)
        self.setVisible(self._job.running)
