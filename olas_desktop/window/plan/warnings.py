"""What to bear in mind about a plan."""

from __future__ import annotations

from PySide6.QtWidgets import QWidget

from olas_desktop.faults import Fault
from olas_desktop.report.plan import PlanReport
from olas_desktop.report.table import Field, Table
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.banner import Banner
from olas_desktop.window.widgets.layout import column
from olas_desktop.window.widgets.table_view import TableView


class WarningsView(QWidget):
    """A list, with the selected warning in full below it."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._faults: tuple[Fault, ...] = ()
        self.table, self.detail = TableView(tools=False), Banner()
        self.table.row_selected.connect(self._show_in_full)
        self.table.row_activated.connect(self._jump)
        self.setLayout(column(self.detail, (self.table, 1)))

    def show_report(self, report: PlanReport) -> None:
        self._faults = report.warnings
        fields = (Field("Warning"), Field("What to do"), Field("Where"))
        rows = tuple((fault.cause, fault.remedy, fault.place) for fault in self._faults)
        self.table.set_table(Table("Warnings", fields, rows))
        if rows:
            self.table.select_row(0)

    def _show_in_full(self, index: int) -> None:
        fault = self._faults[index]
        action = "Show in Data" if fault.spot else ""
        text = f"{fault.cause} {fault.remedy}"
        self.detail.show_message(text, "warning", action, lambda: self._jump(index))

    def _jump(self, index: int) -> None:
        if spot := self._faults[index].spot:
            # Rows may have moved since a stale plan was made.
            self._session.show_spot(spot._replace(row=None) if self._session.stale else spot)
