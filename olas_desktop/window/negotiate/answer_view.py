"""The frame of an answer: its sentence, its caveat, and progress while it is worked out."""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QWidget

from olas_core import Plan
from olas_core.watch import Watch
from olas_desktop.window.jobs import Job, Task
from olas_desktop.window.session import Session
from olas_desktop.window.warm_up import wait_for_solver
from olas_desktop.window.widgets.banner import Banner
from olas_desktop.window.widgets.job_bar import JobBar
from olas_desktop.window.widgets.layout import column, panel
from olas_desktop.window.widgets.text import Label
from olas_planner.report.negotiation.answer import Answer
from olas_planner.study.study import Study

_Found = TypeVar("_Found")
_BLINK_MILLISECONDS = 300
"""An answer that comes sooner just replaces the old one, with no flicker and no loss of focus."""


def watch_of(task: Task) -> Watch:
    """Call it first on the worker's thread; it waits for the solver."""
    wait_for_solver(task)
    return task


def fresh_plan(session: Session) -> Plan | None:
    """The plan on the Plan page, so that answers agree with it where several plans tie."""
    return None if session.report is None or session.stale else session.report.result.plan


class AnswerView(QWidget, Generic[_Found]):
    """Subclasses fill ``body`` and implement ``present``."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.answer: Answer[_Found] | None = None
        """None while what is shown does not match the data."""
        self.headline = Label(role="lead", wrap=True)
        self.headline.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.caveat = Banner()
        self.job_bar = JobBar()
        self.body = column(spacing=8)
        self.content = panel(self.body)
        self.content.hide()
        frame = column(self.headline, self.caveat, self.job_bar, (self.content, 1), spacing=8)
        frame.addStretch(0)
        self.setLayout(frame)
        self._job: Job | None = None
        self._again: Callable[[], None] = lambda: None
        self._blink = QTimer(self, singleShot=True, interval=_BLINK_MILLISECONDS)
        self._blink.timeout.connect(self._show_waiting)

    @property
    def working(self) -> bool:
        return self._job is not None and self._job.running

    def present(self, study: Study, answer: Answer[_Found]) -> None:
        """Fill the body. The headline and the caveat are already shown."""
        raise NotImplementedError

    def work_out(self, study: Study, work: Callable[[Watch], Answer[_Found]]) -> None:
        self.outdate()
        self._again = lambda: self.work_out(study, work)
        self._job = Job(
            self,
            lambda task: work(watch_of(task)),
            lambda answer: self._take(study, answer),
            activity="Working it out",
        )
        self._job.ended.connect(self._offer_restart)
        if self.content.isHidden() or not self.content.isEnabled():
            self._show_waiting()

    def outdate(self) -> None:
        """The data has changed: drop the work under way, and soon grey out what is shown."""
        job, self._job, self.answer = self._job, None, None
        if job is not None:
            job.abandon()
        self.caveat.hide()
        if not self._blink.isActive():
            self._blink.start()

    def forget(self) -> None:
        """Another file was opened."""
        self.outdate()
        self.content.hide()
        self.headline.clear()

    def _show_waiting(self) -> None:
        self.content.setEnabled(False)
        self.headline.setText("Working it out…")
        if self._job is not None:
            self.job_bar.watch(self._job)

    def _offer_restart(self) -> None:
        """Stays only if no answer follows, as when Stop came before the solver was ready."""
        if self._job is not None and self._job.stopping:
            self.headline.setText("No answer yet")
            self.caveat.show_message("Stopped.", "warning", "Start again", self._again)

    def _take(self, study: Study, answer: Answer[_Found]) -> None:
        self._blink.stop()
        self.answer = answer
        self.headline.setText(answer.headline)
        action = "" if answer.complete else "Start again"
        self.caveat.show_message(answer.caveat, "warning", action, self._again)
        self.content.setEnabled(True)
        self.content.show()
        self.present(study, answer)
        self.session.publish(type(self).__name__, study, answer.sheets if answer.complete else ())
