"""Every offer with what its lead time rests on, and the chart of the selected one."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter

from olas_core import Plan
from olas_desktop.window.evidence.lead_time_chart import LeadTimeChart
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.background_tab import BackgroundTab
from olas_desktop.window.widgets.card import Card
from olas_desktop.window.widgets.table_view import TableView
from olas_planner.base.table import Table
from olas_planner.evidence.basis import offer_places
from olas_planner.report.evidence.offers import offers_table
from olas_planner.study.names import OfferName
from olas_planner.study.study import Study


class OffersView(BackgroundTab[tuple[Study, Plan | None, Table]]):
    def __init__(self, session: Session) -> None:
        self.table = TableView()
        self.chart = LeadTimeChart()
        self.card = Card("Lead time", (self.chart, 1))
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=10)
        splitter.addWidget(self.table)
        splitter.addWidget(self.card)
        splitter.setSizes([1000, 1000])
        super().__init__(session, "Listing the offers", (splitter, 1))
        self.card.title.set_role("strong")
        self._shown: tuple[Study, Plan | None] | None = None
        self._places: list[tuple[int, int]] = []
        self._selected: OfferName | None = None
        self.table.row_selected.connect(self._chart_row)
        self.table.emptied.connect(self._chart_nothing)

    def refresh(self) -> None:
        study, report = self.session.study, self.session.report
        plan = report.result.plan if report and not self.session.stale else None
        if study is not None:
            self.work_out(lambda _: (study, plan, offers_table(study, plan)), study, plan)

    def present(self, answer: tuple[Study, Plan | None, Table]) -> None:
        study, plan, table = answer
        self._shown, self._places = (study, plan), offer_places(study)
        self.table.set_table(table)
        self._select_again(study)

    def select_offer(self, name: OfferName) -> None:
        """Now if the table is filled, else when it is."""
        self._selected = name
        if self._shown:
            self._select_again(self._shown[0])

    def _select_again(self, study: Study) -> None:
        names = [offer_name(study, *place) for place in self._places]
        self.table.select_row(names.index(self._selected) if self._selected in names else 0)

    def _chart_nothing(self) -> None:
        self.card.title.setText("No offer matches the filter")
        self.chart.clear()

    def _chart_row(self, row: int) -> None:
        if self._shown is None:
            return
        (study, plan), (part, offer) = self._shown, self._places[row]
        self._selected = offer_name(study, part, offer)
        self.card.title.setText(str(self._selected)[:160])
        planned = plan[part].planned_lead_time if plan and plan[part].offer == offer else None
        self.chart.show_offer(study, part, offer, planned)


def offer_name(study: Study, component_index: int, offer_index: int) -> OfferName:
    part = study.problem.components[component_index]
    return OfferName(part.name, part.offers[offer_index].supplier, part.offers[offer_index].policy)
