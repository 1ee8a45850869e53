"""Run and Stop, with the search shown as it goes."""

from __future__ import annotations

import math

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QStackedWidget

from olas_core import Progress
from olas_core.cost import unavoidable_cost
from olas_desktop.window.jobs import Job
from olas_desktop.window.optimise.advanced import AdvancedSettings
from olas_desktop.window.optimise.convergence import ConvergenceChart
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.banner import Banner, Tone
from olas_desktop.window.widgets.card import Card, KeyFigures
from olas_desktop.window.widgets.focus import start_focus_at
from olas_desktop.window.widgets.job_bar import JobBar
from olas_desktop.window.widgets.layout import row
from olas_desktop.window.widgets.page import Page, Placeholder
from olas_desktop.window.widgets.text import Button
from olas_planner.base.formatting import counted, money, percent
from olas_planner.study.study import Study

_NO_FIGURE = "–"


class OptimisePage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Optimise", "Search for the plan of least expected cost")
        self._unavoidable, self._currency = 0.0, ""
        self._plot_is_live = False
        self.advanced_button = Button("Advanced")
        self.advanced_button.setCheckable(True)
        self.run_button = Button("Run", self._run_or_stop, "primary")
        self.run_button.setMinimumWidth(120)
        self.actions_row.addWidget(self.advanced_button)
        self.actions_row.addWidget(self.run_button)
        start_focus_at(self, self.run_button)

        self.outcome = Banner()
        self.job_bar = JobBar(stop_text="")
        self.figures = KeyFigures()
        self.chart = ConvergenceChart()
        self._invitation = Placeholder()
        self._plot = QStackedWidget()
        self._plot.addWidget(Card("", (self._invitation, 1)))
        note = "The plan is proved best when the lower bound meets it. Low costs are magnified."
        self._plot.addWidget(Card("The search", (self.chart, 1), self.job_bar, note=note))
        self.advanced = AdvancedSettings(session)
        self.body.addWidget(self.outcome)
        self.body.addWidget(self.figures)
        self.body.addLayout(row((self._plot, 1), self.advanced), 1)
        self.advanced.hide()
        self.advanced_button.toggled.connect(self.advanced.setVisible)

        session.opened.connect(self._forget_run)
        session.run_started.connect(self._watch)
        session.run_finished.connect(self._show_finished_run)
        session.study_changed.connect(self._refresh)
        session.report_changed.connect(self._refresh)
        if session.run_job is not None and session.running:
            self._watch(session.run_job)
        elif session.report is not None:
            self._show_finished_run()
        self._refresh()

    def _run_or_stop(self) -> None:
        if self.session.running:
            self.session.stop()
        else:
            self.session.run()

    def _forget_run(self) -> None:
        self._plot.setCurrentIndex(0)
        self.chart.start("")

    def _watch(self, job: Job) -> None:
        if (study := self.session.study) is not None:
            self._start_plot(study)
        self._plot_is_live = True
        job.received.connect(self._show_progress)
        job.ended.connect(self._end)
        self.job_bar.watch(job)
        self._show_figures(None)
        self._refresh()

    def _end(self) -> None:
        self._refresh()
        QTimer.singleShot(0, self, self._drop_fruitless_run)

    def _drop_fruitless_run(self) -> None:
        """After a run that failed or was stopped before it began, the last plan's plot returns."""
        if self._plot_is_live and not self.session.running:
            self._forget_run()
            self._plot_report()

    def _start_plot(self, study: Study, todays_cost: float | None = None) -> None:
        self._unavoidable, self._currency = unavoidable_cost(study.problem), study.currency
        self.chart.start(study.currency, todays_cost)
        self._plot.setCurrentIndex(1)

    def _show_progress(self, points: list[Progress]) -> None:
        self.chart.extend(points)
        self._show_figures(points[-1])

    def _plot_report(self) -> None:
        self._plot_is_live = False
        if (report := self.session.report) is not None:
            today = (each.cost.total for each in report.strategies if each.kind == "current")
            self._start_plot(report.study, next(today, None))
            self.chart.extend(report.result.history)

    def _show_finished_run(self) -> None:
        self._plot_report()
        self._refresh()
        if self.run_button.hasFocus() and self.outcome.isVisible():
            self.outcome.button.setFocus()

    def _refresh(self) -> None:
        session = self.session
        self.run_button.setText(
            "Stop" if session.running else "Run again" if session.report else "Run"
        )
        self.run_button.setEnabled(session.running or session.checking or bool(session.study))
        self.outcome.hide()
        self.banner.hide()
        if session.running:
            self.show_body()
        elif session.report is not None:
            self.require_report()
            self._show_outcome()
        elif self.require_study() and session.study is not None:
            self._show_problem(session.study)

    def _show_problem(self, study: Study) -> None:
        problem, demand = study.problem, study.demand
        offers = [offer for part in problem.components for offer in part.offers]
        suppliers = counted(len({offer.supplier for offer in offers}), "supplier")
        later = f"and {counted(len(demand) - 1, 'later date')}" if len(demand) > 1 else ""
        self.figures.set_figures(
            (
                ("Parts", f"{len(problem.components):,}", study.product),
                ("Offers", f"{len(offers):,}", f"from {suppliers}"),
                (
                    "Cost of being late",
                    money(problem.backlog_cost, study.currency),
                    f"per product and {study.calendar.unit(1)}",
                ),
                ("Due", demand[0].due_date.isoformat(), later)
                if demand
                else ("Due", _NO_FIGURE, "no due date, so no order dates"),
            )
        )
        self._invitation.show_message(
            "Ready. Press Run.",
            "OLAS Planner searches all combinations of suppliers and order dates for the lowest "
            "expected cost of buying, holding stock and being late. You can stop at any time and "
            "keep the best plan so far.",
        )
        if study.warnings:
            count = counted(len(study.warnings), "warning")
            text = f"The data can be planned with, but has {count}."
            self.outcome.show_message(text, "info", "Look at the data", self._go("Data"))

    def _show_outcome(self) -> None:
        if (report := self.session.report) is None:
            return
        result = report.result
        self.figures.set_figures(
            (
                *self._cost_figures(result.cost.total, result.lower_bound, result.optimal),
                ("Time", _duration(result.seconds), _effort(result.generations, result.nodes)),
            )
        )
        if not self.session.stale:
            tone: Tone = "good" if result.optimal else "info"
            self.outcome.show_message(report.headline, tone, "See the plan", self._go("Plan"))

    def _show_figures(self, point: Progress | None) -> None:
        if point is None or not math.isfinite(point.best_cost):
            names = ("Best plan", "Lower bound", "Gap", "Time")
            self.figures.set_figures((name, _NO_FIGURE, " ") for name in names)
            return
        steps = (point.step, 0) if point.phase == "search" else (0, point.step)
        self.figures.set_figures(
            (
                *self._cost_figures(point.best_cost, point.lower_bound, proved=False),
                ("Time", _duration(point.seconds), _effort(*steps)),
            )
        )

    def _cost_figures(self, best: float, bound: float, proved: bool) -> list[tuple[str, str, str]]:
        gap = max(0.0, best - bound)
        share = gap and gap / max(gap, best - self._unavoidable)
        return [
            ("Best plan", money(best, self._currency), "expected cost per product"),
            ("Lower bound", money(best if proved else bound, self._currency), "no plan costs less"),
            ("Gap", percent(0), "proved optimal for this data")
            if proved
            else ("Gap", percent(share), "of the cost above the cheapest prices"),
        ]


def _duration(seconds: float) -> str:
    return f"{max(1, round(seconds * 1000))} ms" if seconds < 1 else f"{seconds:,.1f} s"


def _effort(generations: int, nodes: int) -> str:
    counts = ((generations, "search round"), (nodes, "proof step"))
    return ", ".join(counted(count, noun) for count, noun in counts if count)
