"""The plan: a sentence, a few figures, and the detail in tabs."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from olas_desktop.report.formatting import format_entry
from olas_desktop.report.plan import PlanReport
from olas_desktop.report.table import Table
from olas_desktop.window.jobs import Job
from olas_desktop.window.plan.costs import ComparisonView, CostSplitView, DelayView
from olas_desktop.window.plan.timeline import Timeline
from olas_desktop.window.plan.warnings import WarningsView
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.card import KeyFigures
from olas_desktop.window.widgets.job_bar import JobBar
from olas_desktop.window.widgets.layout import column
from olas_desktop.window.widgets.page import Page
from olas_desktop.window.widgets.table_view import TableView
from olas_desktop.window.widgets.text import Button, Label


class PlanPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Plan")
        self._report: PlanReport | None = None
        self.simulate_button = Button(
            "Simulate this plan", partial(session.show_page, "Evidence", "simulate")
        )
        self.export_button = Button("Export to Excel…", session.export_requested.emit, "primary")
        self.actions_row.addWidget(self.simulate_button)
        self.actions_row.addWidget(self.export_button)
        self.job_bar = JobBar()
        self.frame.insertWidget(1, self.job_bar)
        self.headline = Label(role="lead", wrap=True)
        self.caveat = Label(role="caption", wrap=True)
        for label in (self.headline, self.caveat):
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.figures = KeyFigures()
        self.tabs = QTabWidget()
        self.views: dict[str, QWidget] = {}
        self._fillers: list[Callable[[PlanReport], object]] = []
        self._filled: set[int] = set()
        self._add_tabs()
        self.body.addLayout(column(self.headline, self.caveat, spacing=3))
        self.body.addWidget(self.figures)
        self.body.addWidget(self.tabs, 1)

        self.setFocusProxy(self.tabs)
        self.tabs.currentChanged.connect(self._fill_tab)
        session.opened.connect(lambda: self.tabs.setCurrentIndex(0))
        session.run_started.connect(self._watch)
        session.report_changed.connect(self._refresh)
        session.study_changed.connect(self._refresh)
        if session.run_job is not None and session.running:
            self._watch(session.run_job)

    def show_view(self, view: str) -> None:
        self.tabs.setCurrentWidget(self.views[view])

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _add_tabs(self) -> None:
        self._add_table("Recommendation", lambda report: report.policies)
        self._add_table("Order schedule", lambda report: report.schedule)
        self._add_table("MRP parameters", lambda report: report.mrp)
        for title, view in (
            ("Timeline", Timeline()),
            ("Comparison", ComparisonView()),
            ("Cost split", CostSplitView()),
            ("Delay", DelayView()),
            ("Warnings", WarningsView(self.session)),
        ):
            self._add_tab(title, view, view.show_report)
        self._add_table("Rows left out", lambda report: report.left_out)
        self._add_table("Run details", lambda report: report.run_details)

    def _add_table(self, title: str, pick: Callable[[PlanReport], Table]) -> None:
        view = TableView()
        self._add_tab(title, view, lambda report: view.set_table(pick(report)))

    def _add_tab(self, title: str, view: QWidget, fill: Callable[[PlanReport], object]) -> None:
        self.views[title] = view
        self._fillers.append(fill)
        self.tabs.addTab(view, title)

    def _watch(self, job: Job) -> None:
        self.job_bar.watch(job)
        job.ended.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        session = self.session
        if not self.isVisible():
            return
        for button in (self.export_button, self.simulate_button):
            button.setEnabled(session.report is not None)
        self.subtitle.setText(session.report.study.product if session.report else "")
        self.headline.setEnabled(not session.stale)
        self.figures.setEnabled(not session.stale)
        self.require_report()
        if session.report is not self._report:
            self._report = session.report
            self._filled.clear()
            if self._report is not None:
                self._show_report(self._report)

    def _show_report(self, report: PlanReport) -> None:
        self.headline.setText(report.headline)
        self.caveat.setText(report.caveat)
        self.figures.set_figures(
            (label, format_entry(value, style), note)
            for label, value, style, note in report.key_figures
        )
        for title, count in (
            ("Warnings", len(report.warnings)),
            ("Rows left out", len(report.left_out.rows)),
        ):
            index = self.tabs.indexOf(self.views[title])
            self.tabs.setTabText(index, f"{title} ({count:,})")
            self.tabs.setTabVisible(index, count > 0)
        self._fill_tab()

    def _fill_tab(self) -> None:
        """A tab is filled when first looked at."""
        index = self.tabs.currentIndex()
        if self._report is not None and index not in self._filled:
            self._filled.add(index)
            self._fillers[index](self._report)
