"""One sentence, the orders to release and to chase, and how each build stands."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from olas_desktop.window.files.export_dialog import ways_to_send
from olas_desktop.window.jobs import Task
from olas_desktop.window.places import PageName
from olas_desktop.window.plan.warnings import WarningsView
from olas_desktop.window.session import Session
from olas_desktop.window.warm_up import wait_for_solver
from olas_desktop.window.week.marking import ask_placed, ask_received
from olas_desktop.window.week.timeline import BuildTimeline
from olas_desktop.window.widgets.background_tab import BackgroundTab
from olas_desktop.window.widgets.focus import start_focus_at
from olas_desktop.window.widgets.menu import Entries, MenuButton, MenuEntry
from olas_desktop.window.widgets.page import Page
from olas_desktop.window.widgets.table_view import TableView
from olas_desktop.window.widgets.text import Button, Label
from olas_planner.base.faults import InputError
from olas_planner.edits.decisions import Edit
from olas_planner.planning import RunOptions, make_week
from olas_planner.replanning.marking import with_built
from olas_planner.report.week.report import WeekReport
from olas_planner.study.study import Study


class WeekPage(Page):
    """It follows the data by itself, so there is no Run."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, "This week")
        self.view = WeekView(session)
        supplies = partial(session.show_page, PageName.DATA, "Open orders")
        self.send = MenuButton("Se&nd orders", self._ways_to_send)
        self.actions_row.addWidget(Button("Stock and open orders", supplies))
        self.actions_row.addWidget(self.send)
        self.body.addWidget(self.view)
        start_focus_at(self, self.view.tabs)
        session.opened.connect(self.view.forget)
        session.document_changed.connect(self.view.outdate)
        session.study_changed.connect(self._refresh)

    def show_view(self, view: str) -> None:
        if view in self.view.views:
            self.view.tabs.setCurrentWidget(self.view.views[view])

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _refresh(self) -> None:
        study = self.session.study
        self.send.setEnabled(study is not None)
        if self.isVisible() and self.require_study() and study:
            self.subtitle.setText(f"{study.today:%A}, {study.today}")
            self.view.refresh()

    def _ways_to_send(self) -> Entries:
        report, ask = self.view.report, self.session.orders_requested.emit
        if orders := report.purchase_orders if report else []:
            yield from ways_to_send(partial(ask, orders))
        else:
            yield MenuEntry("There is nothing to release", ())


class WeekView(BackgroundTab[WeekReport | InputError]):
    def __init__(self, session: Session) -> None:
        self.report: WeekReport | None = None
        """None while what is shown does not match the data."""
        self.headline = Label(role="lead", wrap=True)
        self.headline.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.release, self.chase, self.builds, self.later, self.balance = (
            TableView() for _ in range(5)
        )
        self.timeline, self.warnings = BuildTimeline(), WarningsView(session)
        self.views: dict[str, QWidget] = {
            "To release": self.release,
            "To chase": self.chase,
            "Builds": self.builds,
            "Timeline": self.timeline,
            "Later orders": self.later,
            "Balance": self.balance,
            "Warnings": self.warnings,
        }
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("This week")
        for name, view in self.views.items():
            self.tabs.addTab(view, name)
        self.placed = Button("Mark as &placed…", self._place, "primary")
        self.received = Button("Mark as re&ceived…", self._receive)
        self.built = Button("Mark as &built", self._build)
        for table, button in (
            (self.release, self.placed),
            (self.chase, self.received),
            (self.builds, self.built),
        ):
            table.tools_row.addWidget(button)
        self.release.row_activated.connect(self._place)
        self.chase.row_activated.connect(self._receive)
        self.chase.row_selected.connect(lambda: self.received.setEnabled(True))
        self.builds.row_selected.connect(lambda: self.built.setEnabled(True))
        super().__init__(session, "Planning the week", self.headline, (self.tabs, 1))

    def refresh(self) -> None:
        if (study := self.session.study) is not None:
            self.work_out(partial(_replan, study), study)

    def outdate(self) -> None:
        super().outdate()
        self.report = None

    def present(self, answer: WeekReport | InputError) -> None:
        if isinstance(answer, InputError):
            fault = answer.faults[0]
            go = partial(self.session.show_spot, fault.spot) if fault.spot else None
            self.explain(
                "The week cannot be planned yet", str(fault), "Show in Data" * bool(go), go
            )
            return
        self.report = self.session.week = answer
        self.headline.setText(answer.headline)
        advice = "Select the orders that you have placed, or none for all of them."
        self.release.set_table(replace(answer.release, note=advice))
        self.chase.set_table(answer.chase)
        self.builds.set_table(answer.builds)
        self.later.set_table(answer.later_table)
        self.balance.set_table(answer.balance)
        self.timeline.show_week(answer.week)
        self.warnings.show_faults(answer.week.warnings)
        self.placed.setEnabled(bool(answer.release.rows))
        self.received.setEnabled(False)
        self.built.setEnabled(False)
        counts = {self.release: len(answer.release.rows), self.chase: answer.to_chase}
        counts[self.warnings] = len(answer.week.warnings)
        for index, (name, view) in enumerate(self.views.items()):
            count = counts.get(view) if isinstance(view, TableView) else None
            self.tabs.setTabText(index, name if count is None else f"{name} ({count:,})")
            is_empty = isinstance(view, TableView) and not view.table.rows
            self.tabs.setTabVisible(index, view is self.release or not is_empty)

    def _place(self) -> None:
        if self.report and (orders := self.report.week.to_release):
            rows = self.release.selected_rows or self.release.model.order
            ask_placed(self, self.report.week.study, [orders[row] for row in rows], self._edit)

    def _receive(self) -> None:
        if self.report and (rows := self.chase.selected_rows):
            orders = [self.report.awaited[row].order for row in rows]
            ask_received(self, self.report.week.study, orders, self._edit)

    def _build(self) -> None:
        if self.report and (row := self.builds.current_row) is not None:
            self._edit(with_built(self.report.week.study, self.report.week.builds[row]))

    def _edit(self, edit: Edit) -> None:
        self.session.edit(edit.document, edit.label)
        self.session.announce(f"{edit.note} Save to keep this; Undo takes it back.".strip())


def _replan(study: Study, task: Task) -> WeekReport | InputError:
    wait_for_solver(task)
    try:
        report = make_week(study, RunOptions("exact"), task)
    except InputError as error:
        return error
    task("Listing the orders")  # A week that was cut short must not be acted on.
    _ = report.sheets  # Made here, so that the window does not wait for them.
    return report
