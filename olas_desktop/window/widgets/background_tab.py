"""A tab whose content is worked out in the background, when it is first looked at."""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from olas_desktop.window.jobs import Job, Task
from olas_desktop.window.places import PageName
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.job_bar import JobBar
from olas_desktop.window.widgets.layout import Item, column, panel
from olas_desktop.window.widgets.page import Covered

_Answer = TypeVar("_Answer")
_BLINK_MILLISECONDS = 300
"""An answer that comes sooner just replaces the old one, with no flicker and no loss of focus."""


class BackgroundTab(QWidget, Generic[_Answer]):
    """Subclasses call ``work_out`` or ``ask_for_plan`` from ``refresh``, and fill ``present``."""

    def __init__(self, session: Session, activity: str, *content: Item) -> None:
        super().__init__()
        self.session, self._activity = session, activity
        self.job: Job | None = None
        self.job_bar = JobBar()
        self.content = panel(column(*content))
        self._subjects: tuple[object, ...] = ()
        self._stack = Covered(self.content)
        self.placeholder, self.explain = self._stack.placeholder, self._stack.cover
        self.explain("")
        self.setLayout(column(self.job_bar, (self._stack, 1)))
        self._blink = QTimer(self, singleShot=True, interval=_BLINK_MILLISECONDS)
        self._blink.timeout.connect(self._show_waiting)

    @property
    def working(self) -> bool:
        return self.job is not None and self.job.running

    def refresh(self) -> None:
        """Bring the tab up to date with the session."""
        raise NotImplementedError

    def present(self, answer: _Answer) -> None:
        raise NotImplementedError

    def outdate(self) -> None:
        """Drop the work under way, and soon grey out what is shown."""
        job, self.job, self._subjects = self.job, None, ()
        if job is not None:
            job.abandon()
        if not self._blink.isActive():
            self._blink.start()

    def forget(self) -> None:
        self.outdate()
        self.explain("")

    def restart(self) -> None:
        self.outdate()
        self.refresh()

    def ask_for_plan(self, why: str) -> None:
        self.forget()
        if self.session.running:
            self.explain("Finding the plan…")
        else:
            self.explain("No plan yet", why, "Run", self.session.run)

    def ask_for_deliveries(self, heading: str, to_see: str) -> None:
        text = f"Add your past order lines under Deliveries to see {to_see}."
        self.explain(heading, text, "Go to Data", lambda: self.session.show_page(PageName.DATA))

    def work_out(self, work: Callable[[Task], _Answer], *subjects: object) -> None:
        """Unless it was already done, or stopped, for these very ``subjects``."""
        if list(map(id, subjects)) == list(map(id, self._subjects)):
            return
        self.outdate()
        self._subjects = subjects
        self.job = Job(self, work, self._deliver, activity=self._activity)
        self.job.ended.connect(self._offer_restart)
        if covered := self._stack.currentWidget() is self.placeholder:
            self.explain("")
        if covered or not self.content.isEnabled():
            self._show_waiting()

    def _show_waiting(self) -> None:
        self.content.setEnabled(False)
        if self.job is not None:
            self.job_bar.watch(self.job)

    def _offer_restart(self) -> None:
        """A job ends before it delivers, so this stays only if nothing is delivered."""
        if self.job is not None and self.job.stopping:
            self.explain("Stopped", "", "Start again", self.restart)

    def _deliver(self, answer: _Answer) -> None:
        self._blink.stop()
        self.content.setEnabled(True)
        self._stack.uncover()
        self.present(answer)
