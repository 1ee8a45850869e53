"""Cost against service, and picking an on-time target."""

from __future__ import annotations

import math

from PySide6.QtWidgets import QDoubleSpinBox

from olas_core.analysis.frontier import Frontier, FrontierPoint
from olas_core.watch import Watch
from olas_desktop.window.negotiate.question_view import QuestionView, amount_axis
from olas_desktop.window.session import Session
from olas_desktop.window.theme import colours
from olas_desktop.window.widgets import chart
from olas_desktop.window.widgets.card import Card
from olas_desktop.window.widgets.layout import beside, row
from olas_desktop.window.widgets.table_view import TableView
from olas_desktop.window.widgets.text import Button, Label
from olas_planner.base.formatting import money, percent
from olas_planner.edits.decisions import with_target
from olas_planner.report.negotiation.answer import Answer
from olas_planner.report.negotiation.questions import Negotiation
from olas_planner.report.negotiation.service import extra_cost, own_point, point_sentence
from olas_planner.study.study import Study

_HINT = "Pick a point in the chart or the table, or type a target."
_OFF_THE_CHART = 3
"""Certainty can cost so many times more than the point before it that the rest would look flat."""


class ServiceView(QuestionView[Frontier]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.chart, self.table = chart.Chart(x_format=chart.percent), TableView(tools=False)
        self.hint = Label(_HINT, "caption", wrap=True)
        self.target = QDoubleSpinBox(minimum=0.01, maximum=100, decimals=2, suffix="%")
        self.target.setAccessibleName("On-time target")
        self.set_button = Button("&Set as target", self._set_target, "primary")
        self.remove_button = Button("Re&move target", lambda: self._change_target(None))
        self.body.addLayout(beside((Card("", (self.chart, 1)), 1), (self.table, 1)), 1)
        controls = (Label("On-time target"), self.target, self.set_button, self.remove_button)
        self.body.addLayout(beside((self.hint, 1), row(*controls)))
        self.table.row_selected.connect(self._select)
        self.target.valueChanged.connect(self._check_target)
        self.chart.clicked.connect(lambda x, _: self.table.select_row(self._nearest(x)))
        self.chart.describe = self._describe
        self._frontier = Frontier((), 1.0, True)
        self._study: Study | None = None

    def question(self, negotiation: Negotiation, watch: Watch) -> Answer[Frontier]:
        return negotiation.service(watch)

    def show_answer(self, study: Study, answer: Answer[Frontier]) -> None:
        self._study, self._frontier = study, answer.found
        self.chart.set_labels("Chance of being on time", amount_axis(study, "Extra cost"))
        self.table.set_table(answer.tables[0])
        self.table.select_row(answer.found.points.index(own_point(study, answer.found)))
        self.remove_button.setEnabled(study.problem.on_time_target is not None)
        if study.problem.on_time_target is not None:
            self.target.setValue(100 * study.problem.on_time_target)
        self._check_target()

    def _nearest(self, chance: float) -> int:
        chances = [each.solved.cost.on_time_probability for each in self._frontier.points]
        return min(range(len(chances)), key=lambda at: abs(chances[at] - chance))

    def _describe(self, x: float, _: float) -> str:
        point = self._frontier.points[self._nearest(x)]
        chance, extra = point.solved.cost.on_time_probability, extra_cost(self._frontier, point)
        return f"{percent(chance)} on time for {money(extra)} more"

    def _select(self, index: int) -> None:
        point = self._frontier.points[index]
        self.target.setValue(_rounded_down(point.target or point.solved.cost.on_time_probability))
        self.chart.draw(lambda: self._paint(point))
        if self._study is not None and point.target:
            self.hint.setText(point_sentence(self._study, self._frontier, point))

    def _paint(self, selected: FrontierPoint) -> None:
        frontier, series = self._frontier, colours().series
        points = list(frontier.points)
        costs = [extra_cost(frontier, each) for each in points]
        if (
            len(points) > 2
            and selected is not points[-1]
            and costs[-1] > _OFF_THE_CHART * costs[-2]
        ):
            del points[-1], costs[-1]
        chances = [each.solved.cost.on_time_probability for each in points]
        self.chart.line(chances, costs, series[0])
        self.chart.points(chances, costs, series[0], name="Cheapest plan for a target")
        if not all(each.solved.proved for each in points):
            bounds = [cost - each.solved.doubt for cost, each in zip(costs, points, strict=True)]
            self.chart.line(chances, bounds, series[4], name="Lower bound", dashed=True)
        if len(points) == 1:
            self.chart.plot.setRange(xRange=(0, 1), yRange=(0, 1))
        at = points.index(selected)
        self.chart.points([chances[at]], [costs[at]], series[1], name="Selected", size=14)

    def _check_target(self) -> None:
        best = self._frontier.best_reachable
        reachable = self._wanted() <= best
        self.set_button.setEnabled(reachable)
        self.hint.set_role("caption" if reachable else "error")
        self.hint.setText(
            _HINT
            if reachable
            else f"No plan can meet that. The best reachable is {_rounded_down(best):g}%."
        )

    def _wanted(self) -> float:
        return round(self.target.value() / 100, 4)

    def _set_target(self) -> None:
        self._change_target(self._wanted())

    def _change_target(self, target: float | None) -> None:
        self.edit(lambda study: with_target(study, target))


def _rounded_down(chance: float) -> float:
    """In per cent, to the two decimals that can be typed."""
    return math.floor(chance * 10_000 + 1e-9) / 100
