"""The Evidence page and its tabs."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget

from olas_desktop.window.evidence.assumptions_view import AssumptionsView
from olas_desktop.window.evidence.backtest_view import BacktestView
from olas_desktop.window.evidence.offers_view import OffersView
from olas_desktop.window.evidence.scorecard_view import ScorecardView
from olas_desktop.window.evidence.simulation_view import SimulationView
from olas_desktop.window.evidence.stability_view import StabilityView
from olas_desktop.window.jobs import Job
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.background_tab import BackgroundTab
from olas_desktop.window.widgets.focus import start_focus_at
from olas_desktop.window.widgets.page import Page
from olas_planner.study.names import OfferName


class EvidencePage(Page):
    """Only the tab in view is worked out, and only while the page is."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Evidence", "How far the lead times and the plan can be trusted")
        self.offers = OffersView(session)
        self.scorecard = ScorecardView(session)
        self.stability = StabilityView(session, self._show_offer)
        self.backtest = BacktestView(session)
        self.simulation = SimulationView(session)
        self.assumptions = AssumptionsView(session)
        self._views = self.offers, self.scorecard, self.stability, self.backtest, self.simulation
        self._tabs: list[BackgroundTab[Any] | AssumptionsView] = [*self._views, self.assumptions]
        self.tabs = QTabWidget()
        names = ("Lead times", "Suppliers", "Firmness", "Backtest", "Simulation", "Assumptions")
        for tab, name in zip(self._tabs, names, strict=True):
            self.tabs.addTab(tab, name)
        self.body.addWidget(self.tabs)
        start_focus_at(self, self.tabs)
        self.tabs.currentChanged.connect(self._refresh)
        session.opened.connect(self._forget)
        session.document_changed.connect(self._abandon_unfinished)
        session.run_started.connect(self._follow_run)
        session.study_changed.connect(self._refresh)
        session.report_changed.connect(self._refresh)

    def show_view(self, view: str) -> None:
        if view == "simulate":
            self.tabs.setCurrentWidget(self.simulation)
        elif view == "offers":
            self.tabs.setCurrentWidget(self.offers)

    def show_part(self, component: str) -> None:
        lines = self.session.report.lines if self.session.report else ()
        for line in (each for each in lines if each.component.name == component):
            self._show_offer(OfferName(component, line.offer.supplier, line.offer.policy))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _show_offer(self, name: OfferName) -> None:
        self.offers.select_offer(name)
        self.tabs.setCurrentWidget(self.offers)
        self.offers.table.view.setFocus()

    def _follow_run(self, job: Job) -> None:
        self._abandon_unfinished()
        job.ended.connect(self._refresh, Qt.ConnectionType.QueuedConnection)
        self._refresh()

    def _forget(self) -> None:
        for view in self._views:
            view.forget()

    def _abandon_unfinished(self) -> None:
        for view in self._views:
            if view.working:
                view.forget()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        if self.session.report is None:
            self.banner.hide()
        else:
            self.require_report()
        # Covering the page during a check would take the focus from the setting just changed.
        if self.session.checking and self.tabs.currentWidget() is self.assumptions:
            self.show_body()
        elif self.require_study():
            self._tabs[self.tabs.currentIndex()].refresh()
