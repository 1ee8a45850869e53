"""How firm each recommendation is."""

from __future__ import annotations

from collections.abc import Callable

from olas_desktop.window.evidence.offers_view import offer_name
from olas_desktop.window.jobs import Task
from olas_desktop.window.session import Session
from olas_desktop.window.warm_up import wait_for_solver
from olas_desktop.window.widgets.background_tab import BackgroundTab
from olas_desktop.window.widgets.table_view import TableView
from olas_desktop.window.widgets.text import Label
from olas_planner.base.table import Table
from olas_planner.evidence.firmness import redrawn_plans
from olas_planner.report.evidence.firmness import firmness_headline, firmness_table
from olas_planner.report.plan.report import PlanReport
from olas_planner.study.names import OfferName

_ACTIVITY = "Planning again from redrawn deliveries"


class StabilityView(BackgroundTab[tuple[PlanReport, str, Table]]):
    def __init__(self, session: Session, show_offer: Callable[[OfferName], object]) -> None:
        self.headline = Label(role="heading", wrap=True)
        self.table = TableView()
        super().__init__(session, _ACTIVITY, self.headline, (self.table, 1))
        self._show_offer = show_offer
        self._report: PlanReport | None = None
        self.table.row_activated.connect(self._go_to_offer)
        session.run_finished.connect(self._withdraw)

    def refresh(self) -> None:
        report = self.session.report
        if report is None:
            self.ask_for_plan("Then see which of its choices could be down to luck.")
            return

        def work(task: Task) -> tuple[PlanReport, str, Table]:
            wait_for_solver(task)
            task(_ACTIVITY)
            runs = redrawn_plans(report.study, report.result.plan, task)
            table = firmness_table(report.study, report.result.plan, runs)
            return report, firmness_headline(report.study, table, runs), table

        self.work_out(work, report.result)

    def present(self, answer: tuple[PlanReport, str, Table]) -> None:
        self._report, headline, table = answer
        self.headline.setText(headline)
        self.table.set_table(table)
        self.session.publish("stability", self._report.study, [table])

    def _withdraw(self) -> None:
        """Another run on the same data may have found another plan."""
        if self._report is not None:
            self.session.publish("stability", self._report.study, [])

    def _go_to_offer(self, row: int) -> None:
        if report := self._report:
            names = [part.name for part in report.study.problem.components]
            part = names.index(str(self.table.table.rows[row][0]))
            self._show_offer(offer_name(report.study, part, report.result.plan[part].offer))
