"""The supplier scorecard."""

from __future__ import annotations

from olas_desktop.window.session import Session
from olas_desktop.window.widgets.background_tab import BackgroundTab
from olas_desktop.window.widgets.table_view import TableView
from olas_planner.base.table import Table
from olas_planner.report.evidence.scorecard import scorecard_table


class ScorecardView(BackgroundTab[Table]):
    def __init__(self, session: Session) -> None:
        self.table = TableView()
        super().__init__(session, "Scoring the suppliers", (self.table, 1))

    def refresh(self) -> None:
        study = self.session.study
        if study is None:
            return
        if study.orders or any(history.deliveries for history in study.histories):
            self.work_out(lambda _: scorecard_table(study), study)
        else:
            self.forget()
            self.ask_for_deliveries("No deliveries to score", "how each supplier has really done")

    def present(self, answer: Table) -> None:
        self.table.set_table(answer)
