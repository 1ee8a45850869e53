"""The backlog cost, from what a planner does know: an on-time goal, or what lateness costs."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QDialog, QDoubleSpinBox, QRadioButton, QWidget

from olas_desktop.window.jobs import Job
from olas_desktop.window.widgets.banner import Banner
from olas_desktop.window.widgets.dialog import lay_out_dialog
from olas_desktop.window.widgets.layout import column, panel, row
from olas_desktop.window.widgets.progress_dialog import show_progress
from olas_desktop.window.widgets.text import Label
from olas_planner.base.faults import InputError
from olas_planner.base.formatting import money
from olas_planner.report.plan.backlog_cost import BacklogCost, from_contract, from_goal
from olas_planner.study.build import build_study
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document

_MOST = 1e12
_USUAL_GOAL = 95


def ask_backlog_cost(
    parent: QWidget, document: Document, on_chosen: Callable[[float], object]
) -> None:
    """The document need have no backlog cost yet."""

    def ask(study: Study | None) -> None:
        period, currency = (str(document.setting(n) or "") for n in (Name.PERIOD, Name.CURRENCY))
        BacklogDialog(
            parent, period=period or "day", currency=currency, study=study, on_chosen=on_chosen
        ).open()

    work = partial(build_study, document.with_setting(Name.BACKLOG_COST, 1.0))
    job = Job(parent, work, ask, on_failure=lambda _: ask(None), expected=InputError)
    show_progress(parent, "Backlog cost", job)


class BacklogDialog(QDialog):
    """A goal needs the holding costs, and so a ``study``, whose own backlog cost plays no part."""

    def __init__(
        self,
        parent: QWidget,
        *,
        period: str,
        currency: str,
        study: Study | None,
        on_chosen: Callable[[float], object],
    ) -> None:
        super().__init__(parent)
        self._study, unit = study, f" {currency}".rstrip()
        self.by_goal = QRadioButton("From an on-time &goal")
        self.by_costs = QRadioButton("From what lateness &costs you")
        self.goal = self._box(1, 99.99, "%", _USUAL_GOAL)
        self.penalty, self.margin, self.idle_line = (self._box(0, _MOST, unit) for _ in range(3))
        self.share_lost = self._box(0, 100, "%")
        self.held_up = self._box(1, _MOST, "", 1)
        self.held_up.setDecimals(0)
        self._goal = _questions(("Share of builds that should be on time", self.goal))
        self._costs = _questions(
            (f"Contract penalty per product and late {period}", self.penalty),
            ("Margin on one product", self.margin),
            (f"Share of sales lost with each late {period}", self.share_lost),
            (f"Cost of the line standing idle for one {period}", self.idle_line),
            ("Products that the idle line holds up", self.held_up),
        )
        self.outcome = Banner()
        lacking = "A goal needs parts, prices and a holding rate without problems."
        content = (
            self.by_goal,
            self._goal if study else Label(lacking, "caption", wrap=True),
            self.by_costs,
            self._costs,
            self.outcome,
            None,
        )
        self.use = lay_out_dialog(
            self, "Work out the backlog cost", "Use", *content, width=560, height=400
        )
        self.by_goal.setEnabled(study is not None)
        self.by_costs.toggled.connect(self._show_outcome)
        (self.by_goal if study else self.by_costs).setChecked(True)
        self._show_outcome()
        first = self.goal if study else self.penalty
        first.setFocus()
        first.selectAll()
        self.accepted.connect(lambda: on_chosen(self._answer().amount))

    def _box(self, least: float, most: float, suffix: str, value: float = 0) -> QDoubleSpinBox:
        box = QDoubleSpinBox(minimum=least, maximum=most, suffix=suffix, value=value)
        box.setFixedWidth(160)
        box.valueChanged.connect(self._show_outcome)
        return box

    def _answer(self) -> BacklogCost:
        if self._study is not None and self.by_goal.isChecked():
            return from_goal(self._study, self.goal.value() / 100)
        return from_contract(
            self._study,
            penalty=self.penalty.value(),
            margin=self.margin.value(),
            share_lost=self.share_lost.value() / 100,
            idle_line=self.idle_line.value(),
            products_held_up=self.held_up.value(),
        )

    def _show_outcome(self) -> None:
        amount, sentence = self._answer()
        self._goal.setEnabled(self.by_goal.isChecked())
        self._costs.setEnabled(self.by_costs.isChecked())
        self.outcome.show_message(sentence, "good" if amount else "info")
        self.use.setEnabled(amount > 0)
        self.use.setText(f"Use {money(amount)}" if amount else "Use")


def _questions(*pairs: tuple[str, QDoubleSpinBox]) -> QWidget:
    for text, box in pairs:
        box.setAccessibleName(text)
    layout = column(*(row((Label(text, wrap=True), 1), box) for text, box in pairs), spacing=5)
    layout.setContentsMargins(26, 0, 0, 0)
    return panel(layout)
