"""The plan: a sentence, a few figures, and the detail in tabs."""

from __future__ import annotations

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import TypeAlias

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget

from olas_desktop.window.jobs import Job
from olas_desktop.window.plan.costs import ComparisonView, CostSplitView, DelayView
from olas_desktop.window.plan.timeline import Timeline
from olas_desktop.window.plan.warnings import WarningsView
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.card import KeyFigures
from olas_desktop.window.widgets.job_bar import JobBar
from olas_desktop.window.widgets.layout import column, panel
from olas_desktop.window.widgets.page import Page
from olas_desktop.window.widgets.table_view import TableView
from olas_desktop.window.widgets.text import Button, Label
from olas_planner.base.formatting import counted, format_entry
from olas_planner.base.table import Table
from olas_planner.report.plan.report import PlanReport
from olas_planner.workbook.column import Name


class _ReportTable(TableView):
    def __init__(self, pick: Callable[[PlanReport], Table]) -> None:
        super().__init__()
        self._pick = pick

    def show_report(self, report: PlanReport) -> None:
        self.set_table(self._pick(report))


_View: TypeAlias = (
    _ReportTable | Timeline | ComparisonView | CostSplitView | DelayView | WarningsView
)


class PlanPage(Page):
    """A tab is built, and filled, when it is first looked at."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Plan")
        self._report: PlanReport | None = None
        self._builders: dict[str, Callable[[], _View]] = {
            "Recommendation": partial(_ReportTable, lambda report: report.policies),
            "Order schedule": partial(_ReportTable, lambda report: report.schedule),
            "MRP parameters": partial(_ReportTable, lambda report: report.mrp),
            "Timeline": Timeline,
            "Comparison": ComparisonView,
            "Cost split": CostSplitView,
            "Delay": DelayView,
            "Warnings": partial(WarningsView, session),
            "Rows left out": partial(_ReportTable, lambda report: report.left_out),
            "Run details": partial(_ReportTable, lambda report: report.run_details),
        }
        self.view_names = tuple(self._builders)
        self.views: dict[str, _View] = {}
        self._filled: set[str] = set()
        self._slots = {name: column() for name in self.view_names}
        self.tabs = QTabWidget()
        for name, slot in self._slots.items():
            self.tabs.addTab(panel(slot), name)
        self.simulate_button = Button(
            "Simulate this plan", partial(session.show_page, "Evidence", "simulate")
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

    def show_view(self, view: str) -> None:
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
        self.body.addWidget(self.tabs, 1)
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
        passed = sum(line.releases[0] < report.today for line in report.lines)
        if report.study.demand[0].due_date < report.today:
            go = partial(self.show_view, "Warnings")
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
        for name, count in (
            ("Warnings", len(report.warnings)),
            ("Rows left out", len(report.left_out.rows)),
        ):
            self.tabs.setTabText(self.view_names.index(name), f"{name} ({count:,})")
            self.tabs.setTabVisible(self.view_names.index(name), count > 0)
        self._fill_tab()

    def _fill_tab(self) -> None:
        name = self.view_names[self.tabs.currentIndex()]
        if self._report is None or name in self._filled:
            return
        if name not in self.views:
            self.views[name] = self._builders[name]()
            self._slots[name].addWidget(self.views[name])
            self.views[name].show()
        self._filled.add(name)
        self.views[name].show_report(self._report)
