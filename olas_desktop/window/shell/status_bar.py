"""The line at the foot of the window: news on the left, the state of the data on the right."""

from __future__ import annotations

from PySide6.QtWidgets import QStatusBar

from olas_desktop.window.jobs import Job
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.text import Label
from olas_planner.base.formatting import counted

_NEWS_MILLISECONDS = 10_000


class StatusBar(QStatusBar):
    def __init__(self, session: Session) -> None:
        super().__init__(sizeGripEnabled=False)
        self._session = session
        self.state = Label(role="caption")
        self.state.setContentsMargins(0, 1, 10, 1)
        self.addPermanentWidget(self.state)
        session.announced.connect(lambda text: self.showMessage(text, _NEWS_MILLISECONDS))
        session.file_changed.connect(self._refresh)
        session.run_started.connect(self._watch)
        for signal in (session.document_changed, session.study_changed, session.report_changed):
            signal.connect(self._refresh)

    def _watch(self, job: Job) -> None:
        job.ended.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        session, parts = self._session, []
        if session.checking:
            parts.append("Checking the data…")
        elif session.errors:
            parts.append(f"{counted(len(session.errors), 'problem')} to mend on the Data page")
        elif session.study is not None:
            parts.append(counted(len(session.study.problem.components), "part"))
        if session.running:
            parts.append("Optimising…")
        elif session.changed_files:
            parts.append("Changed on disk")
        elif session.report is not None:
            parts.append("Plan out of date" if session.stale else "Plan up to date")
        self.state.setText("  ·  ".join(parts))
