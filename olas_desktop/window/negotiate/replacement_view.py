"""Whom to replace first."""

from __future__ import annotations

from olas_core.analysis.replacement import Replacements
from olas_core.watch import Watch
from olas_desktop.window.negotiate.question_view import QuestionView, amount_axis
from olas_desktop.window.session import Session
from olas_desktop.window.theme import colours
from olas_desktop.window.widgets.card import Card
from olas_desktop.window.widgets.chart import Chart, whole
from olas_desktop.window.widgets.choices import chooser
from olas_desktop.window.widgets.layout import beside
from olas_desktop.window.widgets.table_view import TableView
from olas_planner.base.faults import Spot
from olas_planner.base.formatting import counted, money
from olas_planner.report.negotiation.answer import Answer
from olas_planner.report.negotiation.questions import Negotiation
from olas_planner.study.study import Study
from olas_planner.workbook.sheets import COMPONENTS


class ReplacementView(QuestionView[Replacements | None]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.listing = chooser("List", 16)
        self.listing.addItems(["One after another", "Each on its own"])
        self.listing.activated.connect(self.present_again)
        self.chart, self.table = Chart(x_format=whole), TableView()
        self.table.tools_row.insertWidget(0, self.listing)
        self.body.addLayout(beside((Card("", (self.chart, 1)), 3), (self.table, 8)))

    def question(self, negotiation: Negotiation, watch: Watch) -> Answer[Replacements | None]:
        return negotiation.replacements(watch)

    def show_answer(self, study: Study, answer: Answer[Replacements | None]) -> None:
        found = answer.found
        if found is None:
            self.details.hide()
            text = "This question starts from today's suppliers."
            spot = Spot(COMPONENTS.name)
            self.caveat.show_message(
                text, "info", "Enter them", lambda: self.session.show_spot(spot)
            )
            return
        if not found.turns:
            self.listing.setCurrentIndex(1)
        self.table.set_table(answer.tables[self.listing.currentIndex()])
        start = found.retimed.total
        saved = [0.0, *(start - turn.cost.total for turn in found.turns)]

        def paint() -> None:
            steps = range(1, len(saved))
            if steps:
                self.chart.bars(list(steps), saved[1:], colours().series[0], name="Saving so far")
            self.chart.marker(start - found.best.total, "Best plan", horizontal=True)
            top = max(*saved, start - found.best.total)
            self.chart.plot.setRange(xRange=(0.4, max(1, len(steps)) + 0.6), yRange=(0, top or 1))

        def describe(x: float, _: float) -> str:
            step = min(max(round(x), 0), len(saved) - 1)
            return f"{counted(step, 'replacement')}: {money(saved[step], study.currency)}"

        self.chart.set_labels("Replacements made", amount_axis(study, "Saving"))
        self.chart.describe = describe
        self.chart.draw(paint)
