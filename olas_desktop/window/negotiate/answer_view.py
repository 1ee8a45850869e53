"""The frame of an answer: its sentence, its caveat, and progress while it is worked out."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Qt

from olas_core import Plan
from olas_core.watch import Watch
from olas_desktop.window.jobs import Task
from olas_desktop.window.session import Session
from olas_desktop.window.warm_up import wait_for_solver
from olas_desktop.window.widgets.background_tab import BackgroundTab
from olas_desktop.window.widgets.banner import Banner
from olas_desktop.window.widgets.layout import column, panel
from olas_desktop.window.widgets.text import Label
from olas_planner.report.negotiation.answer import Answer
from olas_planner.study.study import Study

_Found = TypeVar("_Found")


def fresh_plan(session: Session) -> Plan | None:
    """The plan on the Plan page, so that answers agree with it where several plans tie."""
    return None if session.report is None or session.stale else session.report.result.plan


class AnswerView(BackgroundTab[tuple[Study, Answer[_Found]]]):
    """Subclasses fill ``body`` and implement ``show_answer``."""

    def __init__(self, session: Session) -> None:
        self.answer: Answer[_Found] | None = None
        """None while what is shown does not match the data."""
        self.headline = Label(role="lead", wrap=True)
        self.headline.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.caveat = Banner()
        self.body = column(spacing=8)
        self.details = panel(self.body)
        frame = column(self.headline, self.caveat, (self.details, 1), spacing=8)
        frame.addStretch(0)
        super().__init__(session, "Working it out", panel(frame))

    def show_answer(self, study: Study, answer: Answer[_Found]) -> None:
        """Fill the body. The headline and the caveat are already shown."""
        raise NotImplementedError

    def ask(
        self, study: Study, question: Callable[[Watch], Answer[_Found]], *about: object
    ) -> None:
        def work(task: Task) -> tuple[Study, Answer[_Found]]:
            wait_for_solver(task)
            return study, question(task)

        self.work_out(work, study, *about)

    def outdate(self) -> None:
        super().outdate()
        self.answer = None

    def present(self, found: tuple[Study, Answer[_Found]]) -> None:
        study, answer = _, self.answer = found
        self.headline.setText(answer.headline)
        action = "" if answer.complete else "Start again"
        self.caveat.show_message(answer.caveat, "warning", action, self.restart)
        self.details.show()
        self.show_answer(study, answer)
        self.session.publish(type(self).__name__, study, answer.sheets if answer.complete else ())
