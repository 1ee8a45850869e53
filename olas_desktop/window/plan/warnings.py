"""What to bear in mind about a plan."""

from __future__ import annotations

from olas_desktop.window.session import Session
from olas_desktop.window.widgets.table_view import TableView
from olas_desktop.window.widgets.text import Button
from olas_planner.base.faults import Fault
from olas_planner.report.plan.records import warnings_table
from olas_planner.report.plan.report import PlanReport


class WarningsView(TableView):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._faults: tuple[Fault, ...] = ()
        self.show_button = Button("Show in Data", self._jump)
        self.tools_row.addWidget(self.show_button)
        self.row_selected.connect(self._allow_jump)
        self.row_activated.connect(self._jump)

    def show_report(self, report: PlanReport) -> None:
        self.show_faults(report.warnings)

    def show_faults(self, faults: tuple[Fault, ...]) -> None:
        self._faults = faults
        self.set_table(warnings_table(self._faults))
        if self._faults:
            self.select_row(0)

    def _allow_jump(self, index: int) -> None:
        self.show_button.setEnabled(self._faults[index].spot is not None)

    def _jump(self) -> None:
        if self.current_row is not None and (spot := self._faults[self.current_row].spot):
            # Rows may have moved since a stale plan was made.
            self._session.show_spot(spot._replace(row=None) if self._session.stale else spot)
