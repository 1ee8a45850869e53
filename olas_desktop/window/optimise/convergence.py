"""The live plot of a run: best plan, population mean and lower bound."""

from __future__ import annotations

import math
from collections.abc import Sequence

from olas_core import Progress
from olas_desktop.report.formatting import money
from olas_desktop.window.optimise.cost_scale import CostScale
from olas_desktop.window.theme import colours
from olas_desktop.window.widgets.chart import Chart

_MOST_POINTS = 400
"""Kept for drawing; a wide antialiased line through many more takes too long."""


class ConvergenceChart(Chart):
    def __init__(self) -> None:
        super().__init__()
        self.shown: list[Progress] = []
        self._proof_start: float | None = None
        self._per_second = 1.0
        self._currency = ""
        self.describe = self._describe
        self.start("")

    def start(self, currency: str) -> None:
        self.shown, self._proof_start, self._currency = [], None, currency
        self.draw(self._paint_lines)

    def extend(self, points: Sequence[Progress]) -> None:
        # Until some plan meets an on-time target, the best cost is infinite.
        points = [point for point in points if math.isfinite(point.best_cost)]
        if not points:
            return
        self.shown += points
        proof = next((at for at, point in enumerate(self.shown) if point.phase == "proof"), 0)
        if proof and self._proof_start is None:
            self._proof_start = self.shown[proof - 1].seconds
        self.shown = _thinned(self.shown)
        self._move_lines()

    def _paint_lines(self) -> None:
        blue, orange, green = colours().series[:3]
        self._best = self.line([], [], blue, name="Best plan found")
        self._mean = self.line([], [], orange, name="Mean of the plans being tried")
        self._bound = self.line([], [], green, name="Lower bound: no plan can cost less")
        self._bound_end = self.points([], [], green, size=13)
        self._best_end = self.points([], [], blue)
        self._divider = self.marker(0, "", colours().muted)
        self._divider_text = self.text(0, 0, "Proof starts", (1, 0))
        self._mean.setZValue(-1)
        self._move_lines()

    def _move_lines(self) -> None:
        points = self.shown
        quick = bool(points) and points[-1].seconds < 1
        self._per_second = 1000 if quick else 1
        unit = f" ({self._currency})" if self._currency else ""
        self.set_labels("Milliseconds" if quick else "Seconds", f"Cost per product{unit}")
        for item in (self._divider, self._divider_text):
            item.setVisible(self._proof_start is not None)
        if not points:
            self.set_ticks("left", ())
            self.plot.setRange(xRange=(0, 1), yRange=(0, 1))
            return
        means = [point.mean_cost if point.mean_cost is not None else math.nan for point in points]
        top = max(points[0].best_cost, *filter(math.isfinite, means), 0)
        floor = min(points[0].lower_bound, points[-1].best_cost)
        scale = CostScale.spanning(floor, points[-1].best_cost, top)
        times = [point.seconds * self._per_second for point in points]
        self._mean.setData(times, [scale.position(mean) for mean in means], connect="finite")
        for curve, end, costs in (
            (self._best, self._best_end, [point.best_cost for point in points]),
            (self._bound, self._bound_end, [point.lower_bound for point in points]),
        ):
            heights = [scale.position(cost) for cost in costs]
            curve.setData(times, heights)
            end.setData(times[-1:], heights[-1:])
        height = scale.position(scale.top)
        self._divider.setPos((self._proof_start or 0) * self._per_second)
        self._divider_text.setPos(self._divider.value(), height)
        self.set_ticks("left", scale.ticks())
        self.plot.setXRange(0, max(times[-1], 1e-3) * 1.02, padding=0)
        self.plot.setYRange(0, height, padding=0.06)

    def _describe(self, time: float, _: float) -> str:
        if not self.shown:
            return ""
        point = min(self.shown, key=lambda each: abs(each.seconds * self._per_second - time))
        step = f"Generation {point.step:,}" if point.phase == "search" else "Proof"
        costs = {"Best": point.best_cost, "Mean": point.mean_cost, "Bound": point.lower_bound}
        lines = (f"{name}: {money(cost)}" for name, cost in costs.items() if cost is not None)
        return "\n".join((step, *lines))


def _thinned(points: list[Progress]) -> list[Progress]:
    """The first point, then the last of each phase in each equal slice of the time so far."""
    if len(points) <= _MOST_POINTS:
        return points
    slices = _MOST_POINTS / (points[-1].seconds or 1)
    last = {(point.phase, int(point.seconds * slices)): point for point in points[1:]}
    return [points[0], *last.values()]
