"""The live plot of a run: best plan, population mean and lower bound.

It runs along the solver's steps rather than the clock, and gives the proof a fixed share of the
width. So it reads the same whether the run takes 30 milliseconds or ten minutes.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from olas_core import Progress
from olas_desktop.window.optimise.cost_scale import CostScale
from olas_desktop.window.theme import colours
from olas_desktop.window.widgets.chart import Chart
from olas_planner.base.formatting import money, with_unit

_MOST_POINTS = 200
"""Per phase. A wide antialiased line through many more takes too long to draw."""
_SEARCH_SHARE = 0.72


class ConvergenceChart(Chart):
    def __init__(self) -> None:
        super().__init__()
        self.search: list[Progress] = []
        self.proof: list[Progress] = []
        self._currency = ""
        self._todays_cost: float | None = None
        self.describe = self._describe
        self.draw(self._paint_lines)

    def start(self, currency: str, todays_cost: float | None = None) -> None:
        self.search, self.proof = [], []
        self._currency, self._todays_cost = currency, todays_cost
        self.draw(self._paint_lines)

    def extend(self, points: Sequence[Progress]) -> None:
        # Until some plan meets an on-time target, the best cost is infinite.
        points = [point for point in points if math.isfinite(point.best_cost)]
        self.search = _thinned([*self.search, *(p for p in points if p.phase == "search")])
        self.proof = _thinned([*self.proof, *(p for p in points if p.phase == "proof")])
        self._move_lines()

    @property
    def _divide(self) -> float:
        """Where the proof starts, on an axis from 0 to 1."""
        return 0 if not self.search else _SEARCH_SHARE if self.proof else 1

    def _place(self, phase: str, step: int) -> float:
        if phase == "search":
            return self._divide * step / max(1, self.search[-1].step)
        return self._divide + (1 - self._divide) * step / max(1, self.proof[-1].step)

    def _paint_lines(self) -> None:
        blue, orange, green, _, grey, _ = colours().series
        self._best = self.line([], [], blue, name="Best plan found", width=3)
        self._bound = self.line([], [], green, name="Lower bound", width=3)
        self._mean = self.line([], [], grey, name="Mean of the plans being tried", width=1)
        today = "" if self._todays_cost is None else "Today's plan"
        self._today = self.line([], [], orange, name=today, dashed=True)
        self._bound_end = self.points([], [], green, size=14)
        self._best_end = self.points([], [], blue)
        self._divider = self.marker(0, "", colours().muted)
        self._divider_text = self.text(0, 0, " Proof", (0, 0.5))
        self._mean.setZValue(-1)
        self._move_lines()

    def _move_lines(self) -> None:
        points = self.search + self.proof
        phases = (("search rounds", self.search), ("proof steps", self.proof))
        steps = ", then ".join(name for name, phase in phases if phase).capitalize()
        self.set_labels(steps, with_unit("Cost per product", self._currency))
        self.set_ticks("bottom", self._step_ticks())
        for item in (self._divider, self._divider_text):
            item.setVisible(0 < self._divide < 1)
        self.plot.setXRange(0, 1, padding=0.02)
        if not points:
            self.set_ticks("left", ())
            return
        means = [point.mean_cost if point.mean_cost is not None else math.nan for point in points]
        top = max(points[0].best_cost, *filter(math.isfinite, means), self._todays_cost or 0)
        # Today's plan can lie below the bound, if it breaks a rule.
        floor = min(points[0].lower_bound, points[-1].best_cost, self._todays_cost or math.inf)
        scale = CostScale.spanning(floor, points[-1].best_cost, top)
        places = [self._place(point.phase, point.step) for point in points]
        self._mean.setData(places, [scale.position(mean) for mean in means], connect="finite")
        for curve, end, costs in (
            (self._best, self._best_end, [point.best_cost for point in points]),
            (self._bound, self._bound_end, [point.lower_bound for point in points]),
        ):
            heights = [scale.position(cost) for cost in costs]
            curve.setData(places, heights)
            end.setData(places[-1:], heights[-1:])
        if self._todays_cost is not None:
            self._today.setData([0, 1], [scale.position(self._todays_cost)] * 2)
        height = scale.position(scale.top)
        self._divider.setPos(self._divide)
        self._divider_text.setPos(self._divide, height * 0.93)
        self.set_ticks("left", scale.ticks())
        self.plot.setYRange(0, height, padding=0.06)

    def _step_ticks(self) -> list[tuple[float, str]]:
        return [
            (self._place(phase[0].phase, step), f"{step:,}")
            for phase, most in ((self.search, 7), (self.proof, 3 if self.search else 7))
            if phase
            for step in _round_steps(phase[-1].step, most)
        ]

    def _describe(self, place: float, _: float) -> str:
        points = self.search + self.proof
        if not points:
            return ""
        point = min(points, key=lambda each: abs(self._place(each.phase, each.step) - place))
        step = f"{'Search round' if point.phase == 'search' else 'Proof step'} {point.step:,}"
        costs = {"Best": point.best_cost, "Mean": point.mean_cost, "Bound": point.lower_bound}
        lines = (f"{name}: {money(cost)}" for name, cost in costs.items() if cost is not None)
        return "\n".join((step, *lines))


def _round_steps(last: int, most: int) -> range:
    spacings = (digit * 10**power for power in range(20) for digit in (1, 2, 5))
    spacing = next(each for each in spacings if last // each <= most)
    return range(spacing, last + 1, spacing)


def _thinned(points: list[Progress]) -> list[Progress]:
    """The first point, then the last in each equal slice of the steps so far."""
    if len(points) <= _MOST_POINTS:
        return points
    steps = max(1, points[-1].step)
    last = {point.step * _MOST_POINTS // steps: point for point in points[1:]}
    return [points[0], *last.values()]
