"""Promised against achieved, on the file's own later orders."""

from __future__ import annotations

from PySide6.QtWidgets import QTabWidget

from olas_desktop.window.session import Session
from olas_desktop.window.theme import colours
from olas_desktop.window.widgets.background_tab import BackgroundTab
from olas_desktop.window.widgets.card import Card
from olas_desktop.window.widgets.chart import Chart, percent
from olas_desktop.window.widgets.table_view import TableView
from olas_desktop.window.widgets.text import Label
from olas_planner.evidence.backtest import FEWEST_SCORED, Backtest, replay
from olas_planner.report.evidence.backtest import backtest_headline, backtest_table, kits_table
from olas_planner.study.study import Study

_BAR = 0.26


class BacktestView(BackgroundTab[tuple[Study, Backtest | None]]):
    def __init__(self, session: Session) -> None:
        self.headline = Label(role="heading", wrap=True)
        self.chart = Chart("", "Orders in time", y_format=percent)
        self.table, self.kits, self.tabs = TableView(), TableView(), QTabWidget()
        self.tabs.addTab(self.table, "Single orders")
        self.tabs.addTab(self.kits, "Whole assemblies")
        content = self.headline, (Card("", (self.chart, 1)), 1), (self.tabs, 1)
        super().__init__(session, "Replaying your deliveries", *content)

    def refresh(self) -> None:
        if (study := self.session.study) is not None:
            self.work_out(lambda task: (study, replay(study, task)), study)

    def present(self, answer: tuple[Study, Backtest | None]) -> None:
        study, found = answer
        if found is None:
            self.ask_for_deliveries(
                "Too few dated orders for a backtest",
                f"whether the estimates would have held. It takes {FEWEST_SCORED} orders of offers "
                "that had delivered before",
            )
            return
        self.headline.setText(backtest_headline(found))
        self.table.set_table(backtest_table(found, study.calendar.unit()))
        self.kits.set_table(kits_table(found, study.calendar.unit()))
        tables = [view.table for view in (self.table, self.kits) if view.table.rows]
        self.session.publish("backtest", study, tables)

        def paint() -> None:
            blue, orange, _, _, grey, _ = colours().series
            for side, name, colour, shares in (
                (-1, "Promised", grey, [score.promise for score in found.scores]),
                (0, "Achieved: predictive", blue, [score.achieved[0] for score in found.scores]),
                (1, "Achieved: histogram", orange, [score.achieved[1] for score in found.scores]),
            ):
                places = [at + side * _BAR for at in range(len(shares))]
                self.chart.bars(places, shares, colour, name=name, width=0.92 * _BAR)
                for place, share in zip(places, shares, strict=True):
                    self.chart.text(place, share, f"{share:.0%}", (0.5, 0.9))
            promises = (f"{score.promise:.0%} safe" for score in found.scores)
            self.chart.set_ticks("bottom", enumerate(promises))
            self.chart.set_ticks("left", ((share, f"{share:.0%}") for share in (0, 0.5, 1)))
            self.chart.plot.setRange(
                xRange=(-0.5, len(found.scores) - 0.5), yRange=(0, 1.16), padding=0
            )

        self.chart.draw(paint)
