"""Where the plan's cost comes from, how late it can be, and how it compares with other plans."""

from __future__ import annotations

from PySide6.QtWidgets import QWidget

from olas_core.cost import unavoidable_cost
from olas_desktop.window.theme import colours
from olas_desktop.window.widgets.card import Card
from olas_desktop.window.widgets.chart import Chart, percent, whole
from olas_desktop.window.widgets.layout import beside, column
from olas_desktop.window.widgets.table_view import TableView
from olas_planner.base.formatting import format_entry, money, with_unit
from olas_planner.base.table import Field, Style, Table
from olas_planner.report.plan.costs import CHANCE, EXTRA
from olas_planner.report.plan.lines import on_time_chance
from olas_planner.report.plan.report import PlanReport


class CostSplitView(QWidget):
    """The chart leaves out the cheapest prices, which would dwarf all that a plan can change."""

    def __init__(self) -> None:
        super().__init__()
        self.chart, self.table = Chart(), TableView()
        self.chart.plot.invertY(True)
        card = Card("What the plan can influence", (self.chart, 1))
        self.setLayout(beside((card, 1), (self.table, 1), spacing=14))

    def show_report(self, report: PlanReport) -> None:
        self.table.set_table(report.cost_split)
        plans = {"Recommended": report.result.cost}
        if current := next((each for each in report.strategies if each.kind == "current"), None):
            plans["Today"] = current.cost
        floor = unavoidable_cost(report.study.problem)
        parts = {
            "Price premium and switching": [
                max(0, cost.purchase - floor) for cost in plans.values()
            ],
            "Holding": [cost.holding for cost in plans.values()],
            "Backlog": [cost.backlog for cost in plans.values()],
        }

        def paint() -> None:
            ends = [0.0] * len(plans)
            blue, orange, *_, red = colours().series
            for (name, amounts), colour in zip(parts.items(), (blue, orange, red), strict=True):
                starts, ends = ends, [sum(pair) for pair in zip(ends, amounts, strict=True)]
                self.chart.spans(range(len(plans)), starts, ends, colour, name=name)
            _label_bars(self.chart, list(plans), ends, [money(end) for end in ends])

        self.chart.set_labels(with_unit("Avoidable cost per product", report.study.currency), "")
        self.chart.draw(paint)


class ComparisonView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.chart, self.table = Chart(), TableView(tools=False)
        self.chart.plot.invertY(True)
        self.chart.setMinimumHeight(150)
        self.setLayout(column((Card("", self.chart), 1), self.table))

    def show_report(self, report: PlanReport) -> None:
        self.table.set_table(report.comparison)
        self.table.fit_height()
        (name,) = (field for field in report.comparison.fields if field.key)
        rivals = report.comparison.records()[1 : 1 + len(report.strategies)]
        names = [str(each[name.header]) for each in rivals]
        extras = _numbers(report.comparison, EXTRA)[1 : 1 + len(names)]
        chances = (on_time_chance(report.study, s.plan, s.cost) for s in report.strategies)
        texts = [
            f"{money(extra)}; on time {format_entry(chance, Style.PERCENT)}"
            for extra, chance in zip(extras, chances, strict=True)
        ]

        def paint() -> None:
            self.chart.spans(range(len(names)), [0] * len(names), extras, colours().series[0])
            _label_bars(self.chart, names, extras, texts)

        title = with_unit(
            "Extra cost per product against the recommendation", report.study.currency
        )
        self.chart.set_labels(title, "")
        self.chart.draw(paint)


class DelayView(QWidget):
    """The chart leaves out the chance of no delay, which would dwarf the rest."""

    def __init__(self) -> None:
        super().__init__()
        self.chart, self.table = Chart(x_format=whole, y_format=percent), TableView()
        self._card = Card("", (self.chart, 1))
        self.setLayout(beside((self._card, 3), (self.table, 2), spacing=14))

    def show_report(self, report: PlanReport) -> None:
        self.table.set_table(report.delay)
        on_time, *late = _numbers(report.delay, CHANCE)
        rest = "The rest of the time it is this late:" if late else "No delay is expected."
        self._card.title.show_text(f"On time {format_entry(on_time, Style.PERCENT)}. {rest}")

        def paint() -> None:
            if late:
                self.chart.bars(range(1, len(late) + 1), late, colours().series[1])
            self.chart.plot.setXRange(0.4, max(5, len(late)) + 0.6, padding=0)
            self.chart.plot.setYRange(0, max(late, default=1) * 1.08, padding=0)

        self.chart.set_labels(f"Delay ({report.study.calendar.unit()})", "Chance")
        self.chart.draw(paint)


def _numbers(table: Table, field: Field) -> list[float]:
    return [n for each in table.records() if isinstance(n := each[field.header], int | float)]


def _label_bars(chart: Chart, names: list[str], ends: list[float], texts: list[str]) -> None:
    """Name horizontal bars, and leave room for a text after each."""
    for at, (end, text) in enumerate(zip(ends, texts, strict=True)):
        chart.text(max(0, end), at, text)
    chart.set_ticks("left", enumerate(names))
    low, high = min(0, *ends), max(0, *ends)
    chart.plot.setXRange(low, high + 0.3 * (high - low or 1), padding=0)
    chart.plot.setYRange(-0.6, len(names) - 0.4, padding=0)
