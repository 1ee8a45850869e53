"""The plan played out many times: the spread of its cost and delay."""

from __future__ import annotations

from functools import partial
from statistics import fmean

from olas_desktop.window.session import Session
from olas_desktop.window.theme import colours
from olas_desktop.window.widgets.background_tab import BackgroundTab
from olas_desktop.window.widgets.card import Card, KeyFigures
from olas_desktop.window.widgets.chart import Chart, percent, whole
from olas_desktop.window.widgets.layout import row
from olas_desktop.window.widgets.text import Label
from olas_planner.base.formatting import money
from olas_planner.report.evidence.simulation import Bars, Outlook, simulate_plan
from olas_planner.study.study import Study

_ACTIVITY = "Simulating orders, stock and assembly"
_NOTES = {
    "dedicated": "Each product waits for its own orders.",
    "pooled": "One product is due every period, and takes whichever parts have arrived.",
}


class SimulationView(BackgroundTab[tuple[Study, Outlook]]):
    def __init__(self, session: Session) -> None:
        self.headline = Label(role="heading", wrap=True)
        self.figures = KeyFigures()
        self.costs = Chart(y_format=percent)
        self.delays = Chart(x_format=whole, y_format=percent)
        self.note = Label(role="caption", wrap=True)
        charts = row(
            (Card("What a product costs", (self.costs, 1)), 1),
            (Card("How late the late ones are", (self.delays, 1)), 1),
        )
        super().__init__(session, _ACTIVITY, self.headline, self.figures, (charts, 1), self.note)
        self._study: Study | None = None
        session.run_finished.connect(self._withdraw)

    def refresh(self) -> None:
        report = self.session.report
        if report is None:
            self.ask_for_plan("Then see how its cost and delay vary from product to product.")
            return

        study, result = report.study, report.result
        self.work_out(lambda task: (study, simulate_plan(study, result, task)), result)

    def present(self, answer: tuple[Study, Outlook]) -> None:
        study, outlook = answer
        self._study = study
        self.headline.setText(outlook.headline)
        self.figures.set_figures(outlook.figures)
        self.note.setText(
            f"{_NOTES[study.problem.orders]} Lead times are drawn as the plan assumes them; the "
            "Backtest shows how well they have held."
        )
        currency = f" ({study.currency})" if study.currency else ""
        self.costs.set_labels(f"Cost per product{currency}", "Share of products")
        self.delays.set_labels(f"Delay ({study.calendar.unit()})", "Share of products")
        self.costs.draw(partial(self._paint_costs, outlook))
        self.delays.draw(partial(self._paint_delays, outlook.delays))
        self.session.publish("simulation", study, [outlook.table])

    def _paint_costs(self, outlook: Outlook) -> None:
        bars = outlook.costs
        _paint(self.costs, bars, colours().series[0], "Simulated", f"Above {money(bars.end)}")
        self.costs.marker(outlook.expected_cost, "Expected cost")

    def _paint_delays(self, bars: Bars) -> None:
        _paint(self.delays, bars, colours().series[1], "Late", f"Later than {int(bars.end):,}")
        if not any(bars.shares):
            self.delays.text(fmean(bars.centres), 0.05, "No product was late", (0.5, 0.5))
            self.delays.plot.setYRange(0, 0.1)

    def _withdraw(self) -> None:
        """Another run on the same data may have found another plan."""
        if self._study is not None:
            self.session.publish("simulation", self._study, [])


def _paint(chart: Chart, bars: Bars, colour: str, name: str, rest: str) -> None:
    width = 0.85 * bars.width
    chart.bars(bars.centres, bars.shares, colour, name=name, width=width)
    if bars.beyond:
        grey = colours().series[4]
        chart.bars([bars.end + bars.width], [bars.beyond], grey, name=rest, width=width)
