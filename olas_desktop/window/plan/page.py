"""The plan: a sentence, a few figures, and the detail in tabs."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget

from olas_desktop.window.files.export_dialog import ways_to_send
from olas_desktop.window.jobs import Job
from olas_desktop.window.places import PageName, PlanTab
from olas_desktop.window.plan.bill_tree import BillTree
from olas_desktop.window.plan.costs import ComparisonView, CostSplitView, DelayView
from olas_desktop.window.plan.part_table import PartTable
from olas_desktop.window.plan.timeline import Timeline
from olas_desktop.window.plan.warnings import WarningsView
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.card import KeyFigures
from olas_desktop.window.widgets.choices import chooser, refill
from olas_desktop.window.widgets.focus import start_focus_at
from olas_desktop.window.widgets.job_bar import JobBar
from olas_desktop.window.widgets.layout import beside, column, row
from olas_desktop.window.widgets.menu import Entries, MenuButton, MenuEntry
from olas_desktop.window.widgets.page import Page
from olas_desktop.window.widgets.table_view import TableView
from olas_desktop.window.widgets.tabs import Tabs
from olas_desktop.window.widgets.text import Button, Label
from olas_planner.base.formatting import counted, format_entry
from olas_planner.base.table import Table
from olas_planner.edits.decisions import Edit, with_limits
from olas_planner.edits.in_use import has_supplies
from olas_planner.evidence.seen import limits_within_history
from olas_planner.report.plan.changes import TITLE as CHANGES
from olas_planner.report.plan.offers import WITHIN_HISTORY
from olas_planner.report.plan.products import of_product, product_figures
from olas_planner.report.plan.report import PlanReport
from olas_planner.report.plan.summary import tail_warnings
from olas_planner.workbook.column import Name
from olas_planner.workbook.settings import LEARN

_View: TypeAlias = TableView | Timeline | BillTree | ComparisonView | CostSplitView | DelayView


class PlanPage(Page):
    """A tab is built, and filled, when it is first looked at."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Plan")
        self._report: PlanReport | None = None
        self.views: dict[str, _View] = {}
        self._contents: dict[str, Table | Callable[[], _View]] = {}
        self._filled: set[str] = set()
        self.tabs, self._stack = Tabs("Views of the plan"), QStackedWidget()
        self.simulate_button = Button(
            "Simulate", partial(session.show_page, PageName.EVIDENCE, "simulate")
        )
        self.export_button = Button("Export to Excel…", session.export_requested.emit, "primary")
        self.send_button = MenuButton("Se&nd orders", self._ways_to_send)
        self.product = chooser("Product", 18)
        self.job_bar = JobBar()
        self.headline = Label(role="lead", wrap=True)
        self.caveat = Label(role="caption", wrap=True)
        self.figures = KeyFigures()
        self._lay_out()

        self.tabs.currentChanged.connect(self._fill_tab)
        self.tabs.currentChanged.connect(self._refresh)
        self.product.activated.connect(self._show_product)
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
        self.tabs.turn_to(view)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _lay_out(self) -> None:
        buttons = row(self.simulate_button, self.send_button, self.export_button, spacing=8)
        self.actions_row.addLayout(beside(self.product, buttons, spacing=8))
        self.product.hide()
        self.frame.insertWidget(1, self.job_bar)
        for label in (self.headline, self.caveat):
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.body.addLayout(column(self.headline, self.caveat, spacing=3))
        self.body.addWidget(self.figures)
        self.body.addLayout(column(row((self.tabs, 1), self.tabs.all_button), (self._stack, 1)), 1)
        start_focus_at(self, self.tabs)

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
        self.send_button.setEnabled(bool(session.report and not session.stale))
        self.subtitle.setText(session.report.study.product if session.report else "")
        self.headline.setEnabled(not session.stale)
        self.figures.setEnabled(not session.stale)
        is_fresh = self.require_report() and not (session.stale or session.running)
        if session.report is not self._report:
            self._report = session.report
            self._filled.clear()
            if self._report is not None:
                self._show_report(self._report)
        if is_fresh:
            self._point_out()

    def _point_out(self) -> None:
        """The one thing that most needs doing about a fresh plan."""
        report, week = self.session.report, self._go(PageName.WEEK)
        if report is None:
            return
        if passed := sum(line.is_overdue(report.today) for line in report.lines):
            text = (
                f"The release date of {counted(passed, 'part')} has passed. This week says what to "
                "do now, given your stock and open orders."
            )
            self.banner.show_message(text, "warning", "Go to This week", week)
        elif share := report.suggested_share:
            text = (
                f"In your deliveries, one supplier's orders are late together {share:.0%} of the "
                "time. This plan takes them as independent."
            )
            self.banner.show_message(text, "info", "Allow for shared delays", self._learn_sharing)
        elif any(tail_warnings(report.study, report.lines)) and self.tabs.current != WITHIN_HISTORY:
            show = partial(self.show_view, WITHIN_HISTORY)
            self.banner.show_message(report.within_history_sentence, "info", "Show that plan", show)

    def _learn_sharing(self) -> None:
        if document := self.session.document:
            self._decide(Edit(document.with_setting(Name.SHARED_DELAYS, LEARN), "share delays"))

    def _keep_within_history(self) -> None:
        if (study := self.session.study) and not self.session.stale:
            self._decide(with_limits(study, limits_within_history(study)))

    def _decide(self, edit: Edit) -> None:
        self.session.edit(edit.document, edit.label)
        self.session.announce(f"{edit.note} Undo takes it back.".strip())
        self.session.run()

    def _ways_to_send(self) -> Entries:
        report, ask = self.session.report, self.session.orders_requested.emit
        if report and has_supplies(report.study.document):
            yield MenuEntry("From This week, net of stock and open orders", self._go(PageName.WEEK))
        elif orders := report.purchase_orders if report else []:
            yield from ways_to_send(partial(ask, orders))
        else:
            enter = partial(self.session.show_page, PageName.DATA, Name.DUE_DATE)
            yield MenuEntry("Enter a due date first", enter)

    def _show_report(self, report: PlanReport) -> None:
        self.headline.setText(report.headline)
        self.caveat.setText(report.caveat)
        names = [each.name for each in report.study.problem.products]
        refill(self.product, ["All products", *names])
        self.product.setVisible(len(names) > 1)
        self._contents = _contents(report, self.session)
        warnings = {PlanTab.WARNINGS.value: f"{PlanTab.WARNINGS} ({len(report.warnings):,})"}
        self.tabs.set_tabs({name: warnings.get(name, name) for name in self._contents})
        self._show_product()

    def _show_product(self) -> None:
        if (report := self._report) is None:
            return
        figures, product = report.key_figures, self.product.currentIndex() - 1
        if product >= 0:
            figures = product_figures(report.study, report.result, product)
        self.figures.set_figures(
            (label, format_entry(value, style), note) for label, value, style, note in figures
        )
        self._filled.clear()
        self._fill_tab()

    def _fill_tab(self) -> None:
        if (report := self._report) is None:
            return
        name, product = self.tabs.current, self.product.currentIndex() - 1
        content = self._contents[name]
        if name not in self.views:
            self.views[name] = (
                self._table_view(content) if isinstance(content, Table) else content()
            )
            self._stack.addWidget(self.views[name])
        view: Any = self.views[name]
        self._stack.setCurrentWidget(view)
        if name in self._filled:
            return
        self._filled.add(name)
        if isinstance(content, Table):
            view.set_table(content if product < 0 else of_product(report.study, content, product))
        elif isinstance(view, BillTree):
            view.show_report(report, product)
        else:
            view.show_report(report)

    def _table_view(self, table: Table) -> TableView:
        if all(field.header != Name.COMPONENT for field in table.fields):
            return TableView()
        view = PartTable(self.session)
        view.decided.connect(self._decide)
        if table.title == WITHIN_HISTORY:
            view.tools_row.addWidget(Button("&Use this plan", self._keep_within_history))
        return view


def _contents(report: PlanReport, session: Session) -> dict[str, Table | Callable[[], _View]]:
    """By tab: each table of the report, or the view that shows it with a chart or an action."""
    tables = {table.title: table for table in report.sheets if table is not report.policies}
    bill = report.study.bill
    return {
        PlanTab.POLICIES: report.policies,
        **{title: tables[title] for title in (CHANGES,) if title in tables},
        **{table.title: table for table in (report.schedule, report.mrp)},
        PlanTab.TIMELINE: Timeline,
        **{title: tables[title] for title in (WITHIN_HISTORY,) if title in tables},
        **({PlanTab.BILL: BillTree} if bill and len(bill.parents) > 1 else {}),
        **tables,
        report.comparison.title: ComparisonView,
        report.cost_split.title: CostSplitView,
        report.delay.title: DelayView,
        **({PlanTab.WARNINGS: partial(WarningsView, session)} if report.warnings else {}),
    }
