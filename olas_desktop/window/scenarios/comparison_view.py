"""The scenarios' figures, and the parts in which their plans differ."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import Signal

from olas_desktop.window.negotiate.answer_view import AnswerView, fresh_plan
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.table_view import TableView
from olas_planner.report.negotiation.answer import Answer
from olas_planner.report.scenarios import CHANGES, REMARK, scenarios_answer
from olas_planner.scenarios.variants import Comparison
from olas_planner.study.study import Study


class ComparisonView(AnswerView[Comparison]):
    presented = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.figures, self.parts = TableView(tools=False), TableView()
        self.body.addWidget(self.figures)
        self.body.addWidget(self.parts, 1)

    def refresh(self) -> None:
        if (study := self.session.study) is not None:
            self.ask(study, partial(scenarios_answer, study, start=fresh_plan(self.session)))

    def show_answer(self, study: Study, answer: Answer[Comparison]) -> None:
        figures, parts = answer.tables
        # The editor beside it shows both for the selected scenario.
        self.figures.set_table(figures.without(CHANGES, REMARK))
        self.parts.set_table(parts)
        self.figures.fit_height()
        self.presented.emit()
