"""The page that holds the questions, keeps them in step with the data, and exports them."""

from __future__ import annotations

from typing import Any, cast

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget

from olas_desktop.window.files.exporting import Exporting
from olas_desktop.window.jobs import Job, Task
from olas_desktop.window.negotiate.answer_view import fresh_plan
from olas_desktop.window.negotiate.backlog_view import BacklogView
from olas_desktop.window.negotiate.blame_view import BlameView
from olas_desktop.window.negotiate.brief_view import BriefView
from olas_desktop.window.negotiate.guarantee_view import GuaranteeView
from olas_desktop.window.negotiate.offer_views import (
    ConsolidationView,
    PricesView,
    ReasonsView,
    TableAnswerView,
)
from olas_desktop.window.negotiate.question_view import QuestionView
from olas_desktop.window.negotiate.replacement_view import ReplacementView
from olas_desktop.window.negotiate.rules_view import RulesView
from olas_desktop.window.negotiate.service_view import ServiceView
from olas_desktop.window.session import Session
from olas_desktop.window.warm_up import wait_for_solver
from olas_desktop.window.widgets.job_bar import JobBar
from olas_desktop.window.widgets.page import Page
from olas_desktop.window.widgets.text import Button
from olas_planner.base.table import Table
from olas_planner.edits.decisions import Edit
from olas_planner.report.negotiation.questions import Negotiation
from olas_planner.report.scenarios import scenario_sheets
from olas_planner.workbook.document import Document

_TABS: dict[str, tuple[type[QuestionView[Any]], str, str]] = {
    "hurts": (BlameView, "Who hurts", "Whose lead times cost you most?"),
    "why": (ReasonsView, "Why chosen", "Why does each offer beat its runner-up?"),
    "replace": (ReplacementView, "Replace first", "Which change of supplier saves most?"),
    "break-even": (PricesView, "Break-even prices", "At what price does an offer win or lose?"),
    "guarantee": (GuaranteeView, "Guarantees", "What is a promised delivery time worth?"),
    "service": (ServiceView, "On-time target", "What does better service cost?"),
    "backlog": (BacklogView, "Backlog cost", "Does it matter if the backlog cost is wrong?"),
    "rules": (RulesView, "Your rules", "Require, exclude or pin, and see what that costs"),
    "fewer": (ConsolidationView, "Fewer suppliers", "What is buying from one source worth?"),
    "briefs": (BriefView, "Supplier briefs", "A page to print for each meeting"),
}


class NegotiatePage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Negotiate")
        self._negotiation: Negotiation | None = None
        self._last_edit: Document | None = None
        self._export_job: Job | None = None
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("Questions")
        self.views = {name: view(session) for name, (view, _, _) in _TABS.items()}
        for index, (name, (_, title, question)) in enumerate(_TABS.items()):
            self.tabs.addTab(self.views[name], title)
            self.tabs.setTabToolTip(index, question)
            self.views[name].edited.connect(self._edit)
        self.export_button = Button("Export all &answers…", self._export)
        self.export_button.setToolTip("Work out every answer and write them to one workbook")
        self.export_bar = JobBar()
        self.actions_row.addWidget(self.export_button)
        self.body.addWidget(self.export_bar)
        self.body.addWidget(self.tabs, 1)
        self.tabs.currentChanged.connect(self._refresh)
        session.opened.connect(self._forget)
        session.document_changed.connect(self._outdate)
        session.study_changed.connect(self._refresh)
        self._refresh()

    def show_view(self, view: str) -> None:
        if view in self.views:
            self.tabs.setCurrentWidget(self.views[view])

    def show_part(self, component: str) -> None:
        if isinstance(view := self.tabs.currentWidget(), TableAnswerView):
            view.show_part(component)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _forget(self) -> None:
        self._negotiation = None
        for view in self.views.values():
            view.forget()

    def _outdate(self) -> None:
        if self.session.document is not self._last_edit:
            self.banner.hide()
        if self._negotiation and not self.session.matches(self._negotiation.study.document):
            self._negotiation = None
            if self._export_job is not None:
                self._export_job.abandon()
            for view in self.views.values():
                view.outdate()

    def _refresh(self) -> None:
        session, name = self.session, list(_TABS)[self.tabs.currentIndex()]
        self.subtitle.setText(_TABS[name][2])
        self.export_button.setEnabled(self.require_study())
        if session.study is None:
            if session.errors and not session.checking and session.document is self._last_edit:
                text = f"That change leaves no plan. {session.errors[0].cause}"
                self.banner.show_message(text, "error", "Undo", session.undo_stack.undo)
        elif self.isVisible():
            shares = bool(session.study.problem.shared_delays)
            self.tabs.setTabVisible(list(_TABS).index("fewer"), shares)
            if self._negotiation is None:
                self._negotiation = Negotiation(session.study, fresh_plan(session))
            self.views[name].follow(self._negotiation)

    def _edit(self, edit: Edit) -> None:
        changes = edit.document is not self.session.document
        self._last_edit = edit.document
        self.session.edit(edit.document, edit.label)
        undo = "Undo" if changes else ""
        self.banner.show_message(edit.note, "info", undo, self.session.undo_stack.undo)

    def _export(self) -> None:
        study, negotiation = self.session.study, self._negotiation
        if study is None or negotiation is None:
            return

        curve_of = cast(GuaranteeView, self.views["guarantee"]).offer_in(study)

        def work(task: Task) -> tuple[Table, ...]:
            wait_for_solver(task)
            tables = (*negotiation.all_sheets(task, curve_of), *scenario_sheets(study, task))
            task("Finishing")  # After Stop, nothing is exported.
            return tables

        def save(tables: tuple[Table, ...]) -> None:
            if exporting := self.window().findChild(Exporting):
                exporting.export_tables("negotiation", study.document, tables)

        self._export_job = Job(self, work, save, replaces=self._export_job)
        self.export_bar.watch(self._export_job)
