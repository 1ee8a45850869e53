"""The scenarios' figures, and the parts in which their plans differ."""

from __future__ import annotations

from PySide6.QtCore import Signal

from olas_desktop.window.negotiate.answer_view import AnswerView
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.table_view import TableView
from olas_planner.report.negotiation.answer import Answer, without_columns
from olas_planner.report.scenarios import CHANGES, REMARK
from olas_planner.scenarios.variants import Comparison
from olas_planner.study.study import Study


class ComparisonView(AnswerView[Comparison]):
    presented = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.figures, self.parts = TableView(tools=False), TableView()
        self.body.addWidget(self.figures)
        self.body.addWidget(self.parts, 1)

    def present(self, study: Study, answer: Answer[Comparison]) -> None:
        figures, parts = answer.tables
        # The editor beside it shows both for the selected scenario.
        self.figures.set_table(without_columns(figures, CHANGES, REMARK))
        self.parts.set_table(parts)
        self.figures.fit_height()
        self.presented.emit()
