"""The plan: a sentence, a few figures, and the detail in tabs."""

from __future__ import annotations

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any, TypeAlias

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget, QTabBar

from olas_desktop.window.jobs import Job
from olas_desktop.window.places import PageName, PlanTab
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
from olas_planner.base.formatting import counted, format_entry
from olas_planner.base.table import Table
from olas_planner.report.plan.report import PlanReport
from olas_planner.workbook.column import Name

_View: TypeAlias = TableView | Timeline | ComparisonView | CostSplitView | DelayView


class PlanPage(Page):
    """A tab is built, and filled, when it is first looked at."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Plan")
        self._report: PlanReport | None = None
        self.views: dict[str, _View] = {}
        self._contents: dict[str, Table | Callable[[], _View]] = {}
        self._filled: set[str] = set()
        self.tabs, self._stack = QTabBar(expanding=False), QStackedWidget()
        self.simulate_button = Button(
            "Simulate this plan", partial(session.show_page, PageName.EVIDENCE, "simulate")
        )
        self.export_button = Button("Export to Excel…", session.export_requested.emit, "primary")
        self.job_bar = JobBar()
        self.headline = Label(role="lead", wrap=True)
        self.caveat = Label(role="caption", wrap=True)
        self.figures = KeyFigures()
        self._lay_out()

        self.tabs.currentChanged.connect(self._fill_tab)
        session.opened.connect(lambda: self.tabs.setCurrentIndex(0))
        session.run_started.connect(self._watch)
        session.report_changed.connect(self._refresh)
        session.study_changed.connect(self._refresh)
        if session.run_job is not None and session.running:
            self._watch(session.run_job)

    @property
    def view_names(self) -> list[str]:
        return list(self._contents)

    def show_view(self, view: str) -> None:
        if view in self._contents:
            self.tabs.setCurrentIndex(self.view_names.index(view))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _lay_out(self) -> None:
        self.actions_row.addWidget(self.simulate_button)
        self.actions_row.addWidget(self.export_button)
        self.frame.insertWidget(1, self.job_bar)
        for label in (self.headline, self.caveat):
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.body.addLayout(column(self.headline, self.caveat, spacing=3))
        self.body.addWidget(self.figures)
        self.body.addLayout(column(self.tabs, (self._stack, 1)), 1)
        self.setFocusProxy(self.tabs)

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
        if self.require_report() and not (session.stale or session.running):
            self._point_out_passed_releases()
        if session.report is not self._report:
            self._report = session.report
            self._filled.clear()
            if self._report is not None:
                self._show_report(self._report)

    def _point_out_passed_releases(self) -> None:
        report = self.session.report
        if report is None or not report.study.demand:
            return
        passed = sum(line.is_overdue(report.today) for line in report.lines)
        if report.study.demand[0].due_date < report.today:
            go = partial(self.show_view, PlanTab.WARNINGS)
            self.banner.show_message("The due date has passed.", "warning", "See the warnings", go)
        elif passed:
            text = (
                f"The release date of {counted(passed, 'part')} has passed. These figures hold "
                "only if those orders went out in time."
            )
            self.banner.show_message(text, "warning", "Plan from today", self._plan_from_today)

    def _plan_from_today(self) -> None:
        session = self.session
        if session.document is not None:
            document = session.document.with_setting(Name.EARLIEST_RELEASE_DATE, date.today())
            session.edit(document, "plan from today")
            session.run()

    def _show_report(self, report: PlanReport) -> None:
        self.headline.setText(report.headline)
        self.caveat.setText(report.caveat)
        self.figures.set_figures(
            (label, format_entry(value, style), note)
            for label, value, style, note in report.key_figures
        )
        shown = self.tabs.tabData(self.tabs.currentIndex())
        self._contents = _contents(report, self.session)
        with QSignalBlocker(self.tabs):
            while self.tabs.count():
                self.tabs.removeTab(0)
            for name in self._contents:
                count = f" ({len(report.warnings):,})" if name == PlanTab.WARNINGS else ""
                self.tabs.setTabData(self.tabs.addTab(name + count), name)
            self.show_view(shown)
        self._fill_tab()

    def _fill_tab(self) -> None:
        if self._report is None:
            return
        name = self.view_names[self.tabs.currentIndex()]
        content = self._contents[name]
        if name not in self.views:
            self.views[name] = TableView() if isinstance(content, Table) else content()
            self._stack.addWidget(self.views[name])
        view: Any = self.views[name]
        self._stack.setCurrentWidget(view)
        if name not in self._filled:
            self._filled.add(name)
            view.set_table(content) if isinstance(content, Table) else view.show_report(
                self._report
            )


def _contents(report: PlanReport, session: Session) -> dict[str, Table | Callable[[], _View]]:
    """By tab: each table of the report, or the view that shows it with a chart or an action."""
    tables = {table.title: table for table in report.sheets if table is not report.policies}
    return {
        PlanTab.POLICIES: report.policies,
        **{table.title: table for table in (report.schedule, report.mrp)},
        PlanTab.TIMELINE: Timeline,
        **tables,
        report.comparison.title: ComparisonView,
        report.cost_split.title: CostSplitView,
        report.delay.title: DelayView,
        **({PlanTab.WARNINGS: partial(WarningsView, session)} if report.warnings else {}),
    }
